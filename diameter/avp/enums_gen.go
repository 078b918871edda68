// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package avp

import (
	"strconv"
)

// RedirectHostUsage is the value of the Redirect-Host-Usage AVP.
type RedirectHostUsage uint32

// The values of Redirect-Host-Usage.
const (
	RedirectHostUsageDontCache           RedirectHostUsage = 0
	RedirectHostUsageAllSession          RedirectHostUsage = 1
	RedirectHostUsageAllRealm            RedirectHostUsage = 2
	RedirectHostUsageRealmAndApplication RedirectHostUsage = 3
	RedirectHostUsageAllApplication      RedirectHostUsage = 4
	RedirectHostUsageAllHost             RedirectHostUsage = 5
	RedirectHostUsageAllUser             RedirectHostUsage = 6
)

// String returns the value's name, or its number.
func (v RedirectHostUsage) String() string {
	switch v {
	case RedirectHostUsageDontCache:
		return "DONT_CACHE"
	case RedirectHostUsageAllSession:
		return "ALL_SESSION"
	case RedirectHostUsageAllRealm:
		return "ALL_REALM"
	case RedirectHostUsageRealmAndApplication:
		return "REALM_AND_APPLICATION"
	case RedirectHostUsageAllApplication:
		return "ALL_APPLICATION"
	case RedirectHostUsageAllHost:
		return "ALL_HOST"
	case RedirectHostUsageAllUser:
		return "ALL_USER"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v RedirectHostUsage) Valid() bool {
	switch v {
	case RedirectHostUsageDontCache,
		RedirectHostUsageAllSession,
		RedirectHostUsageAllRealm,
		RedirectHostUsageRealmAndApplication,
		RedirectHostUsageAllApplication,
		RedirectHostUsageAllHost,
		RedirectHostUsageAllUser:
		return true
	}
	return false
}

// SessionServerFailover is the value of the Session-Server-Failover AVP.
type SessionServerFailover uint32

// The values of Session-Server-Failover.
const (
	SessionServerFailoverRefuseService        SessionServerFailover = 0
	SessionServerFailoverTryAgain             SessionServerFailover = 1
	SessionServerFailoverAllowService         SessionServerFailover = 2
	SessionServerFailoverTryAgainAllowService SessionServerFailover = 3
)

// String returns the value's name, or its number.
func (v SessionServerFailover) String() string {
	switch v {
	case SessionServerFailoverRefuseService:
		return "REFUSE_SERVICE"
	case SessionServerFailoverTryAgain:
		return "TRY_AGAIN"
	case SessionServerFailoverAllowService:
		return "ALLOW_SERVICE"
	case SessionServerFailoverTryAgainAllowService:
		return "TRY_AGAIN_ALLOW_SERVICE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v SessionServerFailover) Valid() bool {
	switch v {
	case SessionServerFailoverRefuseService,
		SessionServerFailoverTryAgain,
		SessionServerFailoverAllowService,
		SessionServerFailoverTryAgainAllowService:
		return true
	}
	return false
}

// DisconnectCause is the value of the Disconnect-Cause AVP.
type DisconnectCause uint32

// The values of Disconnect-Cause.
const (
	DisconnectCauseRebooting            DisconnectCause = 0
	DisconnectCauseBusy                 DisconnectCause = 1
	DisconnectCauseDoNotWantToTalkToYou DisconnectCause = 2
)

// String returns the value's name, or its number.
func (v DisconnectCause) String() string {
	switch v {
	case DisconnectCauseRebooting:
		return "REBOOTING"
	case DisconnectCauseBusy:
		return "BUSY"
	case DisconnectCauseDoNotWantToTalkToYou:
		return "DO_NOT_WANT_TO_TALK_TO_YOU"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// AuthRequestType is the value of the Auth-Request-Type AVP.
type AuthRequestType uint32

// The values of Auth-Request-Type.
const (
	AuthRequestTypeAuthenticateOnly      AuthRequestType = 1
	AuthRequestTypeAuthorizeOnly         AuthRequestType = 2
	AuthRequestTypeAuthorizeAuthenticate AuthRequestType = 3
)

// String returns the value's name, or its number.
func (v AuthRequestType) String() string {
	switch v {
	case AuthRequestTypeAuthenticateOnly:
		return "AUTHENTICATE_ONLY"
	case AuthRequestTypeAuthorizeOnly:
		return "AUTHORIZE_ONLY"
	case AuthRequestTypeAuthorizeAuthenticate:
		return "AUTHORIZE_AUTHENTICATE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v AuthRequestType) Valid() bool {
	switch v {
	case AuthRequestTypeAuthenticateOnly,
		AuthRequestTypeAuthorizeOnly,
		AuthRequestTypeAuthorizeAuthenticate:
		return true
	}
	return false
}

// AuthSessionState is the value of the Auth-Session-State AVP.
type AuthSessionState uint32

// The values of Auth-Session-State.
const (
	AuthSessionStateStateMaintained   AuthSessionState = 0
	AuthSessionStateNoStateMaintained AuthSessionState = 1
)

// String returns the value's name, or its number.
func (v AuthSessionState) String() string {
	switch v {
	case AuthSessionStateStateMaintained:
		return "STATE_MAINTAINED"
	case AuthSessionStateNoStateMaintained:
		return "NO_STATE_MAINTAINED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v AuthSessionState) Valid() bool {
	switch v {
	case AuthSessionStateStateMaintained,
		AuthSessionStateNoStateMaintained:
		return true
	}
	return false
}

// ReAuthRequestType is the value of the Re-Auth-Request-Type AVP.
type ReAuthRequestType uint32

// The values of Re-Auth-Request-Type.
const (
	ReAuthRequestTypeAuthorizeOnly         ReAuthRequestType = 0
	ReAuthRequestTypeAuthorizeAuthenticate ReAuthRequestType = 1
)

// String returns the value's name, or its number.
func (v ReAuthRequestType) String() string {
	switch v {
	case ReAuthRequestTypeAuthorizeOnly:
		return "AUTHORIZE_ONLY"
	case ReAuthRequestTypeAuthorizeAuthenticate:
		return "AUTHORIZE_AUTHENTICATE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v ReAuthRequestType) Valid() bool {
	switch v {
	case ReAuthRequestTypeAuthorizeOnly,
		ReAuthRequestTypeAuthorizeAuthenticate:
		return true
	}
	return false
}

// TerminationCause is the value of the Termination-Cause AVP.
type TerminationCause uint32

// The values of Termination-Cause.
const (
	TerminationCauseLogout             TerminationCause = 1
	TerminationCauseServiceNotProvided TerminationCause = 2
	TerminationCauseBadAnswer          TerminationCause = 3
	TerminationCauseAdministrative     TerminationCause = 4
	TerminationCauseLinkBroken         TerminationCause = 5
	TerminationCauseAuthExpired        TerminationCause = 6
	TerminationCauseUserMoved          TerminationCause = 7
	TerminationCauseSessionTimeout     TerminationCause = 8
)

// String returns the value's name, or its number.
func (v TerminationCause) String() string {
	switch v {
	case TerminationCauseLogout:
		return "LOGOUT"
	case TerminationCauseServiceNotProvided:
		return "SERVICE_NOT_PROVIDED"
	case TerminationCauseBadAnswer:
		return "BAD_ANSWER"
	case TerminationCauseAdministrative:
		return "ADMINISTRATIVE"
	case TerminationCauseLinkBroken:
		return "LINK_BROKEN"
	case TerminationCauseAuthExpired:
		return "AUTH_EXPIRED"
	case TerminationCauseUserMoved:
		return "USER_MOVED"
	case TerminationCauseSessionTimeout:
		return "SESSION_TIMEOUT"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// InbandSecurityID is the value of the Inband-Security-Id AVP.
type InbandSecurityID uint32

// The values of Inband-Security-Id.
const (
	InbandSecurityIDNoInbandSecurity InbandSecurityID = 0
	InbandSecurityIDTLS              InbandSecurityID = 1
)

// String returns the value's name, or its number.
func (v InbandSecurityID) String() string {
	switch v {
	case InbandSecurityIDNoInbandSecurity:
		return "NO_INBAND_SECURITY"
	case InbandSecurityIDTLS:
		return "TLS"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// CCRequestType is the value of the CC-Request-Type AVP.
type CCRequestType uint32

// The values of CC-Request-Type.
const (
	CCRequestTypeInitial     CCRequestType = 1
	CCRequestTypeUpdate      CCRequestType = 2
	CCRequestTypeTermination CCRequestType = 3
	CCRequestTypeEvent       CCRequestType = 4
)

// String returns the value's name, or its number.
func (v CCRequestType) String() string {
	switch v {
	case CCRequestTypeInitial:
		return "INITIAL"
	case CCRequestTypeUpdate:
		return "UPDATE"
	case CCRequestTypeTermination:
		return "TERMINATION"
	case CCRequestTypeEvent:
		return "EVENT"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v CCRequestType) Valid() bool {
	switch v {
	case CCRequestTypeInitial,
		CCRequestTypeUpdate,
		CCRequestTypeTermination,
		CCRequestTypeEvent:
		return true
	}
	return false
}

// CCSessionFailover is the value of the CC-Session-Failover AVP.
type CCSessionFailover uint32

// The values of CC-Session-Failover.
const (
	CCSessionFailoverNotSupported CCSessionFailover = 0
	CCSessionFailoverSupported    CCSessionFailover = 1
)

// String returns the value's name, or its number.
func (v CCSessionFailover) String() string {
	switch v {
	case CCSessionFailoverNotSupported:
		return "NOT_SUPPORTED"
	case CCSessionFailoverSupported:
		return "SUPPORTED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v CCSessionFailover) Valid() bool {
	switch v {
	case CCSessionFailoverNotSupported,
		CCSessionFailoverSupported:
		return true
	}
	return false
}

// CheckBalanceResult is the value of the Check-Balance-Result AVP.
type CheckBalanceResult uint32

// The values of Check-Balance-Result.
const (
	CheckBalanceResultEnoughCredit CheckBalanceResult = 0
	CheckBalanceResultNoCredit     CheckBalanceResult = 1
)

// String returns the value's name, or its number.
func (v CheckBalanceResult) String() string {
	switch v {
	case CheckBalanceResultEnoughCredit:
		return "ENOUGH_CREDIT"
	case CheckBalanceResultNoCredit:
		return "NO_CREDIT"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v CheckBalanceResult) Valid() bool {
	switch v {
	case CheckBalanceResultEnoughCredit,
		CheckBalanceResultNoCredit:
		return true
	}
	return false
}

// CreditControlFailureHandling is the value of the Credit-Control-Failure-Handling AVP.
type CreditControlFailureHandling uint32

// The values of Credit-Control-Failure-Handling.
const (
	CreditControlFailureHandlingTerminate         CreditControlFailureHandling = 0
	CreditControlFailureHandlingContinue          CreditControlFailureHandling = 1
	CreditControlFailureHandlingRetryAndTerminate CreditControlFailureHandling = 2
)

// String returns the value's name, or its number.
func (v CreditControlFailureHandling) String() string {
	switch v {
	case CreditControlFailureHandlingTerminate:
		return "TERMINATE"
	case CreditControlFailureHandlingContinue:
		return "CONTINUE"
	case CreditControlFailureHandlingRetryAndTerminate:
		return "RETRY_AND_TERMINATE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v CreditControlFailureHandling) Valid() bool {
	switch v {
	case CreditControlFailureHandlingTerminate,
		CreditControlFailureHandlingContinue,
		CreditControlFailureHandlingRetryAndTerminate:
		return true
	}
	return false
}

// DirectDebitingFailureHandling is the value of the Direct-Debiting-Failure-Handling AVP.
type DirectDebitingFailureHandling uint32

// The values of Direct-Debiting-Failure-Handling.
const (
	DirectDebitingFailureHandlingTerminateOrBuffer DirectDebitingFailureHandling = 0
	DirectDebitingFailureHandlingContinue          DirectDebitingFailureHandling = 1
)

// String returns the value's name, or its number.
func (v DirectDebitingFailureHandling) String() string {
	switch v {
	case DirectDebitingFailureHandlingTerminateOrBuffer:
		return "TERMINATE_OR_BUFFER"
	case DirectDebitingFailureHandlingContinue:
		return "CONTINUE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v DirectDebitingFailureHandling) Valid() bool {
	switch v {
	case DirectDebitingFailureHandlingTerminateOrBuffer,
		DirectDebitingFailureHandlingContinue:
		return true
	}
	return false
}

// RedirectAddressType is the value of the Redirect-Address-Type AVP.
type RedirectAddressType uint32

// The values of Redirect-Address-Type.
const (
	RedirectAddressTypeIPv4   RedirectAddressType = 0
	RedirectAddressTypeIPv6   RedirectAddressType = 1
	RedirectAddressTypeURL    RedirectAddressType = 2
	RedirectAddressTypeSIPURI RedirectAddressType = 3
)

// String returns the value's name, or its number.
func (v RedirectAddressType) String() string {
	switch v {
	case RedirectAddressTypeIPv4:
		return "IPv4"
	case RedirectAddressTypeIPv6:
		return "IPv6"
	case RedirectAddressTypeURL:
		return "URL"
	case RedirectAddressTypeSIPURI:
		return "SIP_URI"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v RedirectAddressType) Valid() bool {
	switch v {
	case RedirectAddressTypeIPv4,
		RedirectAddressTypeIPv6,
		RedirectAddressTypeURL,
		RedirectAddressTypeSIPURI:
		return true
	}
	return false
}

// RequestedAction is the value of the Requested-Action AVP.
type RequestedAction uint32

// The values of Requested-Action.
const (
	RequestedActionDirectDebiting RequestedAction = 0
	RequestedActionRefundAccount  RequestedAction = 1
	RequestedActionCheckBalance   RequestedAction = 2
	RequestedActionPriceEnquiry   RequestedAction = 3
)

// String returns the value's name, or its number.
func (v RequestedAction) String() string {
	switch v {
	case RequestedActionDirectDebiting:
		return "DIRECT_DEBITING"
	case RequestedActionRefundAccount:
		return "REFUND_ACCOUNT"
	case RequestedActionCheckBalance:
		return "CHECK_BALANCE"
	case RequestedActionPriceEnquiry:
		return "PRICE_ENQUIRY"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v RequestedAction) Valid() bool {
	switch v {
	case RequestedActionDirectDebiting,
		RequestedActionRefundAccount,
		RequestedActionCheckBalance,
		RequestedActionPriceEnquiry:
		return true
	}
	return false
}

// FinalUnitAction is the value of the Final-Unit-Action AVP.
type FinalUnitAction uint32

// The values of Final-Unit-Action.
const (
	FinalUnitActionTerminate      FinalUnitAction = 0
	FinalUnitActionRedirect       FinalUnitAction = 1
	FinalUnitActionRestrictAccess FinalUnitAction = 2
)

// String returns the value's name, or its number.
func (v FinalUnitAction) String() string {
	switch v {
	case FinalUnitActionTerminate:
		return "TERMINATE"
	case FinalUnitActionRedirect:
		return "REDIRECT"
	case FinalUnitActionRestrictAccess:
		return "RESTRICT_ACCESS"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v FinalUnitAction) Valid() bool {
	switch v {
	case FinalUnitActionTerminate,
		FinalUnitActionRedirect,
		FinalUnitActionRestrictAccess:
		return true
	}
	return false
}

// SubscriptionIDType is the value of the Subscription-Id-Type AVP.
type SubscriptionIDType uint32

// The values of Subscription-Id-Type.
const (
	SubscriptionIDTypeE164    SubscriptionIDType = 0
	SubscriptionIDTypeIMSI    SubscriptionIDType = 1
	SubscriptionIDTypeSIPURI  SubscriptionIDType = 2
	SubscriptionIDTypeNAI     SubscriptionIDType = 3
	SubscriptionIDTypePrivate SubscriptionIDType = 4
)

// String returns the value's name, or its number.
func (v SubscriptionIDType) String() string {
	switch v {
	case SubscriptionIDTypeE164:
		return "E164"
	case SubscriptionIDTypeIMSI:
		return "IMSI"
	case SubscriptionIDTypeSIPURI:
		return "SIP_URI"
	case SubscriptionIDTypeNAI:
		return "NAI"
	case SubscriptionIDTypePrivate:
		return "PRIVATE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// TariffChangeUsage is the value of the Tariff-Change-Usage AVP.
type TariffChangeUsage uint32

// The values of Tariff-Change-Usage.
const (
	TariffChangeUsageBefore        TariffChangeUsage = 0
	TariffChangeUsageAfter         TariffChangeUsage = 1
	TariffChangeUsageIndeterminate TariffChangeUsage = 2
)

// String returns the value's name, or its number.
func (v TariffChangeUsage) String() string {
	switch v {
	case TariffChangeUsageBefore:
		return "BEFORE"
	case TariffChangeUsageAfter:
		return "AFTER"
	case TariffChangeUsageIndeterminate:
		return "INDETERMINATE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v TariffChangeUsage) Valid() bool {
	switch v {
	case TariffChangeUsageBefore,
		TariffChangeUsageAfter,
		TariffChangeUsageIndeterminate:
		return true
	}
	return false
}

// MultipleServicesIndicator is the value of the Multiple-Services-Indicator AVP.
type MultipleServicesIndicator uint32

// The values of Multiple-Services-Indicator.
const (
	MultipleServicesIndicatorNotSupported MultipleServicesIndicator = 0
	MultipleServicesIndicatorSupported    MultipleServicesIndicator = 1
)

// String returns the value's name, or its number.
func (v MultipleServicesIndicator) String() string {
	switch v {
	case MultipleServicesIndicatorNotSupported:
		return "NOT_SUPPORTED"
	case MultipleServicesIndicatorSupported:
		return "SUPPORTED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v MultipleServicesIndicator) Valid() bool {
	switch v {
	case MultipleServicesIndicatorNotSupported,
		MultipleServicesIndicatorSupported:
		return true
	}
	return false
}

// AccountingRecordType is the value of the Accounting-Record-Type AVP.
type AccountingRecordType uint32

// The values of Accounting-Record-Type.
const (
	AccountingRecordTypeEvent   AccountingRecordType = 1
	AccountingRecordTypeStart   AccountingRecordType = 2
	AccountingRecordTypeInterim AccountingRecordType = 3
	AccountingRecordTypeStop    AccountingRecordType = 4
)

// String returns the value's name, or its number.
func (v AccountingRecordType) String() string {
	switch v {
	case AccountingRecordTypeEvent:
		return "EVENT"
	case AccountingRecordTypeStart:
		return "START"
	case AccountingRecordTypeInterim:
		return "INTERIM"
	case AccountingRecordTypeStop:
		return "STOP"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v AccountingRecordType) Valid() bool {
	switch v {
	case AccountingRecordTypeEvent,
		AccountingRecordTypeStart,
		AccountingRecordTypeInterim,
		AccountingRecordTypeStop:
		return true
	}
	return false
}

// OCReportType is the value of the OC-Report-Type AVP.
type OCReportType uint32

// The values of OC-Report-Type.
const (
	OCReportTypeHostReport  OCReportType = 0
	OCReportTypeRealmReport OCReportType = 1
)

// String returns the value's name, or its number.
func (v OCReportType) String() string {
	switch v {
	case OCReportTypeHostReport:
		return "HOST_REPORT"
	case OCReportTypeRealmReport:
		return "REALM_REPORT"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// JuniperRequestType is the value of the Juniper-Request-Type AVP.
type JuniperRequestType uint32

// The values of Juniper-Request-Type.
const (
	JuniperRequestTypeAddressAuthorization JuniperRequestType = 1
	JuniperRequestTypeProvisioning         JuniperRequestType = 2
	JuniperRequestTypeSynchronization      JuniperRequestType = 3
	JuniperRequestTypeFamilyActivated      JuniperRequestType = 4
	JuniperRequestTypeFamilyDeactivated    JuniperRequestType = 5
)

// String returns the value's name, or its number.
func (v JuniperRequestType) String() string {
	switch v {
	case JuniperRequestTypeAddressAuthorization:
		return "ADDRESS_AUTHORIZATION"
	case JuniperRequestTypeProvisioning:
		return "PROVISIONING"
	case JuniperRequestTypeSynchronization:
		return "SYNCHRONIZATION"
	case JuniperRequestTypeFamilyActivated:
		return "FAMILY_ACTIVATED"
	case JuniperRequestTypeFamilyDeactivated:
		return "FAMILY_DEACTIVATED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// JuniperSynchronizationType is the value of the Juniper-Synchronization-Type AVP.
type JuniperSynchronizationType uint32

// The values of Juniper-Synchronization-Type.
const (
	JuniperSynchronizationTypeFull    JuniperSynchronizationType = 1
	JuniperSynchronizationTypeFast    JuniperSynchronizationType = 2
	JuniperSynchronizationTypeNoState JuniperSynchronizationType = 3
)

// String returns the value's name, or its number.
func (v JuniperSynchronizationType) String() string {
	switch v {
	case JuniperSynchronizationTypeFull:
		return "FULL"
	case JuniperSynchronizationTypeFast:
		return "FAST"
	case JuniperSynchronizationTypeNoState:
		return "NO_STATE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// JuniperSynchronization is the value of the Juniper-Synchronization AVP.
type JuniperSynchronization uint32

// The values of Juniper-Synchronization.
const (
	JuniperSynchronizationNone       JuniperSynchronization = 1
	JuniperSynchronizationInProgress JuniperSynchronization = 2
	JuniperSynchronizationComplete   JuniperSynchronization = 3
)

// String returns the value's name, or its number.
func (v JuniperSynchronization) String() string {
	switch v {
	case JuniperSynchronizationNone:
		return "NONE"
	case JuniperSynchronizationInProgress:
		return "IN_PROGRESS"
	case JuniperSynchronizationComplete:
		return "COMPLETE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// JuniperAcctCollect is the value of the Juniper-Acct-Collect AVP.
type JuniperAcctCollect uint32

// The values of Juniper-Acct-Collect.
const (
	JuniperAcctCollectCollect      JuniperAcctCollect = 1
	JuniperAcctCollectDoNotCollect JuniperAcctCollect = 2
)

// String returns the value's name, or its number.
func (v JuniperAcctCollect) String() string {
	switch v {
	case JuniperAcctCollectCollect:
		return "COLLECT"
	case JuniperAcctCollectDoNotCollect:
		return "DO_NOT_COLLECT"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// JuniperProvisioningSource is the value of the Juniper-Provisioning-Source AVP.
type JuniperProvisioningSource uint32

// The values of Juniper-Provisioning-Source.
const (
	JuniperProvisioningSourceLocal  JuniperProvisioningSource = 1
	JuniperProvisioningSourceRemote JuniperProvisioningSource = 2
)

// String returns the value's name, or its number.
func (v JuniperProvisioningSource) String() string {
	switch v {
	case JuniperProvisioningSourceLocal:
		return "LOCAL"
	case JuniperProvisioningSourceRemote:
		return "REMOTE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// JuniperEventType is the value of the Juniper-Event-Type AVP.
type JuniperEventType uint32

// The values of Juniper-Event-Type.
const (
	JuniperEventTypeColdBoot         JuniperEventType = 1
	JuniperEventTypeWarmBoot         JuniperEventType = 2
	JuniperEventTypeDiscoveryRequest JuniperEventType = 3
	JuniperEventTypeAreYouThere      JuniperEventType = 4
	JuniperEventTypeWatchdog         JuniperEventType = 5
)

// String returns the value's name, or its number.
func (v JuniperEventType) String() string {
	switch v {
	case JuniperEventTypeColdBoot:
		return "COLD_BOOT"
	case JuniperEventTypeWarmBoot:
		return "WARM_BOOT"
	case JuniperEventTypeDiscoveryRequest:
		return "DISCOVERY_REQUEST"
	case JuniperEventTypeAreYouThere:
		return "ARE_YOU_THERE"
	case JuniperEventTypeWatchdog:
		return "WATCHDOG"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// JuniperDiscoveryType is the value of the Juniper-Discovery-Type AVP.
type JuniperDiscoveryType uint32

// The values of Juniper-Discovery-Type.
const (
	JuniperDiscoveryTypeExact JuniperDiscoveryType = 1
	JuniperDiscoveryTypeBulk  JuniperDiscoveryType = 2
	JuniperDiscoveryTypeDone  JuniperDiscoveryType = 3
)

// String returns the value's name, or its number.
func (v JuniperDiscoveryType) String() string {
	switch v {
	case JuniperDiscoveryTypeExact:
		return "EXACT"
	case JuniperDiscoveryTypeBulk:
		return "BULK"
	case JuniperDiscoveryTypeDone:
		return "DONE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// JuniperVerbosityLevel is the value of the Juniper-Verbosity-Level AVP.
type JuniperVerbosityLevel uint32

// The values of Juniper-Verbosity-Level.
const (
	JuniperVerbosityLevelSummary   JuniperVerbosityLevel = 1
	JuniperVerbosityLevelBrief     JuniperVerbosityLevel = 2
	JuniperVerbosityLevelDetail    JuniperVerbosityLevel = 3
	JuniperVerbosityLevelExtensive JuniperVerbosityLevel = 4
)

// String returns the value's name, or its number.
func (v JuniperVerbosityLevel) String() string {
	switch v {
	case JuniperVerbosityLevelSummary:
		return "SUMMARY"
	case JuniperVerbosityLevelBrief:
		return "BRIEF"
	case JuniperVerbosityLevelDetail:
		return "DETAIL"
	case JuniperVerbosityLevelExtensive:
		return "EXTENSIVE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// TGPPPDPType is the value of the 3GPP-PDP-Type AVP.
type TGPPPDPType uint32

// The values of 3GPP-PDP-Type.
const (
	TGPPPDPTypeIPv4   TGPPPDPType = 0
	TGPPPDPTypePPP    TGPPPDPType = 1
	TGPPPDPTypeIPv6   TGPPPDPType = 2
	TGPPPDPTypeIPv4v6 TGPPPDPType = 3
)

// String returns the value's name, or its number.
func (v TGPPPDPType) String() string {
	switch v {
	case TGPPPDPTypeIPv4:
		return "IPv4"
	case TGPPPDPTypePPP:
		return "PPP"
	case TGPPPDPTypeIPv6:
		return "IPv6"
	case TGPPPDPTypeIPv4v6:
		return "IPv4v6"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// AbortCause is the value of the Abort-Cause AVP.
type AbortCause uint32

// The values of Abort-Cause.
const (
	AbortCauseBearerReleased              AbortCause = 0
	AbortCauseInsufficientServerResources AbortCause = 1
	AbortCauseInsufficientBearerResources AbortCause = 2
)

// String returns the value's name, or its number.
func (v AbortCause) String() string {
	switch v {
	case AbortCauseBearerReleased:
		return "BEARER_RELEASED"
	case AbortCauseInsufficientServerResources:
		return "INSUFFICIENT_SERVER_RESOURCES"
	case AbortCauseInsufficientBearerResources:
		return "INSUFFICIENT_BEARER_RESOURCES"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// FlowStatus is the value of the Flow-Status AVP.
type FlowStatus uint32

// The values of Flow-Status.
const (
	FlowStatusEnabledUplink   FlowStatus = 0
	FlowStatusEnabledDownlink FlowStatus = 1
	FlowStatusEnabled         FlowStatus = 2
	FlowStatusDisabled        FlowStatus = 3
	FlowStatusRemoved         FlowStatus = 4
)

// String returns the value's name, or its number.
func (v FlowStatus) String() string {
	switch v {
	case FlowStatusEnabledUplink:
		return "ENABLED-UPLINK"
	case FlowStatusEnabledDownlink:
		return "ENABLED-DOWNLINK"
	case FlowStatusEnabled:
		return "ENABLED"
	case FlowStatusDisabled:
		return "DISABLED"
	case FlowStatusRemoved:
		return "REMOVED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v FlowStatus) Valid() bool {
	switch v {
	case FlowStatusEnabledUplink,
		FlowStatusEnabledDownlink,
		FlowStatusEnabled,
		FlowStatusDisabled,
		FlowStatusRemoved:
		return true
	}
	return false
}

// FlowUsage is the value of the Flow-Usage AVP.
type FlowUsage uint32

// The values of Flow-Usage.
const (
	FlowUsageNoInformation FlowUsage = 0
	FlowUsageRTCP          FlowUsage = 1
	FlowUsageAFSignalling  FlowUsage = 2
)

// String returns the value's name, or its number.
func (v FlowUsage) String() string {
	switch v {
	case FlowUsageNoInformation:
		return "NO_INFORMATION"
	case FlowUsageRTCP:
		return "RTCP"
	case FlowUsageAFSignalling:
		return "AF_SIGNALLING"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v FlowUsage) Valid() bool {
	switch v {
	case FlowUsageNoInformation,
		FlowUsageRTCP,
		FlowUsageAFSignalling:
		return true
	}
	return false
}

// SpecificAction is the value of the Specific-Action AVP.
type SpecificAction uint32

// The values of Specific-Action.
const (
	SpecificActionChargingCorrelationExchange  SpecificAction = 1
	SpecificActionIndicationOfLossOfBearer     SpecificAction = 2
	SpecificActionIndicationOfRecoveryOfBearer SpecificAction = 3
	SpecificActionIndicationOfReleaseOfBearer  SpecificAction = 4
)

// String returns the value's name, or its number.
func (v SpecificAction) String() string {
	switch v {
	case SpecificActionChargingCorrelationExchange:
		return "CHARGING_CORRELATION_EXCHANGE"
	case SpecificActionIndicationOfLossOfBearer:
		return "INDICATION_OF_LOSS_OF_BEARER"
	case SpecificActionIndicationOfRecoveryOfBearer:
		return "INDICATION_OF_RECOVERY_OF_BEARER"
	case SpecificActionIndicationOfReleaseOfBearer:
		return "INDICATION_OF_RELEASE_OF_BEARER"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// MediaType is the value of the Media-Type AVP.
type MediaType uint32

// The values of Media-Type.
const (
	MediaTypeAudio       MediaType = 0
	MediaTypeVideo       MediaType = 1
	MediaTypeData        MediaType = 2
	MediaTypeApplication MediaType = 3
	MediaTypeControl     MediaType = 4
	MediaTypeText        MediaType = 5
	MediaTypeMessage     MediaType = 6
	MediaTypeOther       MediaType = 4294967295
)

// String returns the value's name, or its number.
func (v MediaType) String() string {
	switch v {
	case MediaTypeAudio:
		return "AUDIO"
	case MediaTypeVideo:
		return "VIDEO"
	case MediaTypeData:
		return "DATA"
	case MediaTypeApplication:
		return "APPLICATION"
	case MediaTypeControl:
		return "CONTROL"
	case MediaTypeText:
		return "TEXT"
	case MediaTypeMessage:
		return "MESSAGE"
	case MediaTypeOther:
		return "OTHER"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v MediaType) Valid() bool {
	switch v {
	case MediaTypeAudio,
		MediaTypeVideo,
		MediaTypeData,
		MediaTypeApplication,
		MediaTypeControl,
		MediaTypeText,
		MediaTypeMessage,
		MediaTypeOther:
		return true
	}
	return false
}

// SIPForkingIndication is the value of the SIP-Forking-Indication AVP.
type SIPForkingIndication uint32

// The values of SIP-Forking-Indication.
const (
	SIPForkingIndicationSingleDialogue   SIPForkingIndication = 0
	SIPForkingIndicationSeveralDialogues SIPForkingIndication = 1
)

// String returns the value's name, or its number.
func (v SIPForkingIndication) String() string {
	switch v {
	case SIPForkingIndicationSingleDialogue:
		return "SINGLE_DIALOGUE"
	case SIPForkingIndicationSeveralDialogues:
		return "SEVERAL_DIALOGUES"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v SIPForkingIndication) Valid() bool {
	switch v {
	case SIPForkingIndicationSingleDialogue,
		SIPForkingIndicationSeveralDialogues:
		return true
	}
	return false
}

// ServiceInfoStatus is the value of the Service-Info-Status AVP.
type ServiceInfoStatus uint32

// The values of Service-Info-Status.
const (
	ServiceInfoStatusFinal       ServiceInfoStatus = 0
	ServiceInfoStatusPreliminary ServiceInfoStatus = 1
)

// String returns the value's name, or its number.
func (v ServiceInfoStatus) String() string {
	switch v {
	case ServiceInfoStatusFinal:
		return "FINAL"
	case ServiceInfoStatusPreliminary:
		return "PRELIMINARY"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v ServiceInfoStatus) Valid() bool {
	switch v {
	case ServiceInfoStatusFinal,
		ServiceInfoStatusPreliminary:
		return true
	}
	return false
}

// AFSignallingProtocol is the value of the AF-Signalling-Protocol AVP.
type AFSignallingProtocol uint32

// The values of AF-Signalling-Protocol.
const (
	AFSignallingProtocolNoInformation AFSignallingProtocol = 0
	AFSignallingProtocolSIP           AFSignallingProtocol = 1
)

// String returns the value's name, or its number.
func (v AFSignallingProtocol) String() string {
	switch v {
	case AFSignallingProtocolNoInformation:
		return "NO_INFORMATION"
	case AFSignallingProtocolSIP:
		return "SIP"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// RxRequestType is the value of the Rx-Request-Type AVP.
type RxRequestType uint32

// The values of Rx-Request-Type.
const (
	RxRequestTypeInitial          RxRequestType = 0
	RxRequestTypeUpdate           RxRequestType = 1
	RxRequestTypePCSCFRestoration RxRequestType = 2
)

// String returns the value's name, or its number.
func (v RxRequestType) String() string {
	switch v {
	case RxRequestTypeInitial:
		return "INITIAL"
	case RxRequestTypeUpdate:
		return "UPDATE"
	case RxRequestTypePCSCFRestoration:
		return "PCSCF_RESTORATION"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v RxRequestType) Valid() bool {
	switch v {
	case RxRequestTypeInitial,
		RxRequestTypeUpdate,
		RxRequestTypePCSCFRestoration:
		return true
	}
	return false
}

// NodeFunctionality is the value of the Node-Functionality AVP.
type NodeFunctionality uint32

// The values of Node-Functionality.
const (
	NodeFunctionalityAS NodeFunctionality = 6
)

// String returns the value's name, or its number.
func (v NodeFunctionality) String() string {
	switch v {
	case NodeFunctionalityAS:
		return "AS"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// TriggerType is the value of the Trigger-Type AVP.
type TriggerType uint32

// The values of Trigger-Type.
const (
	TriggerTypeSGSNAddress  TriggerType = 1
	TriggerTypeQoS          TriggerType = 2
	TriggerTypeLocation     TriggerType = 3
	TriggerTypeRAT          TriggerType = 4
	TriggerTypeTimeZone     TriggerType = 5
	TriggerTypeCountry      TriggerType = 30
	TriggerTypeNetwork      TriggerType = 31
	TriggerTypeRoutingArea  TriggerType = 32
	TriggerTypeLocationArea TriggerType = 33
	TriggerTypeCell         TriggerType = 34
)

// String returns the value's name, or its number.
func (v TriggerType) String() string {
	switch v {
	case TriggerTypeSGSNAddress:
		return "SGSN_ADDRESS"
	case TriggerTypeQoS:
		return "QOS"
	case TriggerTypeLocation:
		return "LOCATION"
	case TriggerTypeRAT:
		return "RAT"
	case TriggerTypeTimeZone:
		return "TIME_ZONE"
	case TriggerTypeCountry:
		return "COUNTRY"
	case TriggerTypeNetwork:
		return "NETWORK"
	case TriggerTypeRoutingArea:
		return "ROUTING_AREA"
	case TriggerTypeLocationArea:
		return "LOCATION_AREA"
	case TriggerTypeCell:
		return "CELL"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// ReportingReason is the value of the Reporting-Reason AVP.
type ReportingReason uint32

// The values of Reporting-Reason.
const (
	ReportingReasonThreshold             ReportingReason = 0
	ReportingReasonHoldingTime           ReportingReason = 1
	ReportingReasonFinal                 ReportingReason = 2
	ReportingReasonQuotaExhausted        ReportingReason = 3
	ReportingReasonValidityTime          ReportingReason = 4
	ReportingReasonOtherQuotaType        ReportingReason = 5
	ReportingReasonRatingConditionChange ReportingReason = 6
	ReportingReasonForcedReauthorisation ReportingReason = 7
	ReportingReasonPoolExhausted         ReportingReason = 8
)

// String returns the value's name, or its number.
func (v ReportingReason) String() string {
	switch v {
	case ReportingReasonThreshold:
		return "THRESHOLD"
	case ReportingReasonHoldingTime:
		return "HOLDING_TIME"
	case ReportingReasonFinal:
		return "FINAL"
	case ReportingReasonQuotaExhausted:
		return "QUOTA_EXHAUSTED"
	case ReportingReasonValidityTime:
		return "VALIDITY_TIME"
	case ReportingReasonOtherQuotaType:
		return "OTHER_QUOTA_TYPE"
	case ReportingReasonRatingConditionChange:
		return "RATING_CONDITION_CHANGE"
	case ReportingReasonForcedReauthorisation:
		return "FORCED_REAUTHORISATION"
	case ReportingReasonPoolExhausted:
		return "POOL_EXHAUSTED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// MBMSStartStopIndication is the value of the MBMS-StartStop-Indication AVP.
type MBMSStartStopIndication uint32

// The values of MBMS-StartStop-Indication.
const (
	MBMSStartStopIndicationStart  MBMSStartStopIndication = 0
	MBMSStartStopIndicationStop   MBMSStartStopIndication = 1
	MBMSStartStopIndicationUpdate MBMSStartStopIndication = 2
)

// String returns the value's name, or its number.
func (v MBMSStartStopIndication) String() string {
	switch v {
	case MBMSStartStopIndicationStart:
		return "START"
	case MBMSStartStopIndicationStop:
		return "STOP"
	case MBMSStartStopIndicationUpdate:
		return "UPDATE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// MBMSServiceType is the value of the MBMS-Service-Type AVP.
type MBMSServiceType uint32

// The values of MBMS-Service-Type.
const (
	MBMSServiceTypeMulticast MBMSServiceType = 0
	MBMSServiceTypeBroadcast MBMSServiceType = 1
)

// String returns the value's name, or its number.
func (v MBMSServiceType) String() string {
	switch v {
	case MBMSServiceTypeMulticast:
		return "MULTICAST"
	case MBMSServiceTypeBroadcast:
		return "BROADCAST"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v MBMSServiceType) Valid() bool {
	switch v {
	case MBMSServiceTypeMulticast,
		MBMSServiceTypeBroadcast:
		return true
	}
	return false
}

// MBMS2G3GIndicator is the value of the MBMS-2G-3G-Indicator AVP.
type MBMS2G3GIndicator uint32

// The values of MBMS-2G-3G-Indicator.
const (
	MBMS2G3GIndicator2G   MBMS2G3GIndicator = 0
	MBMS2G3GIndicator3G   MBMS2G3GIndicator = 1
	MBMS2G3GIndicatorBoth MBMS2G3GIndicator = 2
)

// String returns the value's name, or its number.
func (v MBMS2G3GIndicator) String() string {
	switch v {
	case MBMS2G3GIndicator2G:
		return "2G"
	case MBMS2G3GIndicator3G:
		return "3G"
	case MBMS2G3GIndicatorBoth:
		return "BOTH"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v MBMS2G3GIndicator) Valid() bool {
	switch v {
	case MBMS2G3GIndicator2G,
		MBMS2G3GIndicator3G,
		MBMS2G3GIndicatorBoth:
		return true
	}
	return false
}

// EventTrigger is the value of the Event-Trigger AVP.
type EventTrigger uint32

// The values of Event-Trigger.
const (
	EventTriggerQoSChange                    EventTrigger = 1
	EventTriggerNoEventTriggers              EventTrigger = 14
	EventTriggerUEIPAddressAllocate          EventTrigger = 18
	EventTriggerUEIPAddressRelease           EventTrigger = 19
	EventTriggerSuccessfulResourceAllocation EventTrigger = 22
	EventTriggerUsageReport                  EventTrigger = 33
)

// String returns the value's name, or its number.
func (v EventTrigger) String() string {
	switch v {
	case EventTriggerQoSChange:
		return "QOS_CHANGE"
	case EventTriggerNoEventTriggers:
		return "NO_EVENT_TRIGGERS"
	case EventTriggerUEIPAddressAllocate:
		return "UE_IP_ADDRESS_ALLOCATE"
	case EventTriggerUEIPAddressRelease:
		return "UE_IP_ADDRESS_RELEASE"
	case EventTriggerSuccessfulResourceAllocation:
		return "SUCCESSFUL_RESOURCE_ALLOCATION"
	case EventTriggerUsageReport:
		return "USAGE_REPORT"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// MeteringMethod is the value of the Metering-Method AVP.
type MeteringMethod uint32

// The values of Metering-Method.
const (
	MeteringMethodDuration       MeteringMethod = 0
	MeteringMethodVolume         MeteringMethod = 1
	MeteringMethodDurationVolume MeteringMethod = 2
)

// String returns the value's name, or its number.
func (v MeteringMethod) String() string {
	switch v {
	case MeteringMethodDuration:
		return "DURATION"
	case MeteringMethodVolume:
		return "VOLUME"
	case MeteringMethodDurationVolume:
		return "DURATION_VOLUME"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Offline is the value of the Offline AVP.
type Offline uint32

// The values of Offline.
const (
	OfflineDisable Offline = 0
	OfflineEnable  Offline = 1
)

// String returns the value's name, or its number.
func (v Offline) String() string {
	switch v {
	case OfflineDisable:
		return "DISABLE"
	case OfflineEnable:
		return "ENABLE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v Offline) Valid() bool {
	switch v {
	case OfflineDisable,
		OfflineEnable:
		return true
	}
	return false
}

// Online is the value of the Online AVP.
type Online uint32

// The values of Online.
const (
	OnlineDisable Online = 0
	OnlineEnable  Online = 1
)

// String returns the value's name, or its number.
func (v Online) String() string {
	switch v {
	case OnlineDisable:
		return "DISABLE"
	case OnlineEnable:
		return "ENABLE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v Online) Valid() bool {
	switch v {
	case OnlineDisable,
		OnlineEnable:
		return true
	}
	return false
}

// PCCRuleStatus is the value of the PCC-Rule-Status AVP.
type PCCRuleStatus uint32

// The values of PCC-Rule-Status.
const (
	PCCRuleStatusActive              PCCRuleStatus = 0
	PCCRuleStatusInactive            PCCRuleStatus = 1
	PCCRuleStatusTemporarilyInactive PCCRuleStatus = 2
)

// String returns the value's name, or its number.
func (v PCCRuleStatus) String() string {
	switch v {
	case PCCRuleStatusActive:
		return "ACTIVE"
	case PCCRuleStatusInactive:
		return "INACTIVE"
	case PCCRuleStatusTemporarilyInactive:
		return "TEMPORARILY_INACTIVE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v PCCRuleStatus) Valid() bool {
	switch v {
	case PCCRuleStatusActive,
		PCCRuleStatusInactive,
		PCCRuleStatusTemporarilyInactive:
		return true
	}
	return false
}

// BearerControlMode is the value of the Bearer-Control-Mode AVP.
type BearerControlMode uint32

// The values of Bearer-Control-Mode.
const (
	BearerControlModeUEOnly BearerControlMode = 0
	BearerControlModeUENW   BearerControlMode = 2
)

// String returns the value's name, or its number.
func (v BearerControlMode) String() string {
	switch v {
	case BearerControlModeUEOnly:
		return "UE_ONLY"
	case BearerControlModeUENW:
		return "UE_NW"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// NetworkRequestSupport is the value of the Network-Request-Support AVP.
type NetworkRequestSupport uint32

// The values of Network-Request-Support.
const (
	NetworkRequestSupportNotSupported NetworkRequestSupport = 0
	NetworkRequestSupportSupported    NetworkRequestSupport = 1
)

// String returns the value's name, or its number.
func (v NetworkRequestSupport) String() string {
	switch v {
	case NetworkRequestSupportNotSupported:
		return "NOT_SUPPORTED"
	case NetworkRequestSupportSupported:
		return "SUPPORTED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v NetworkRequestSupport) Valid() bool {
	switch v {
	case NetworkRequestSupportNotSupported,
		NetworkRequestSupportSupported:
		return true
	}
	return false
}

// IPCANType is the value of the IP-CAN-Type AVP.
type IPCANType uint32

// The values of IP-CAN-Type.
const (
	IPCANType3GPPGPRS IPCANType = 0
	IPCANTypeDOCSIS   IPCANType = 1
	IPCANTypeXDSL     IPCANType = 2
	IPCANType3GPPEPS  IPCANType = 5
	IPCANTypeFBA      IPCANType = 7
)

// String returns the value's name, or its number.
func (v IPCANType) String() string {
	switch v {
	case IPCANType3GPPGPRS:
		return "3GPP-GPRS"
	case IPCANTypeDOCSIS:
		return "DOCSIS"
	case IPCANTypeXDSL:
		return "XDSL"
	case IPCANType3GPPEPS:
		return "3GPP-EPS"
	case IPCANTypeFBA:
		return "FBA"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// RuleFailureCode is the value of the Rule-Failure-Code AVP.
type RuleFailureCode uint32

// The values of Rule-Failure-Code.
const (
	RuleFailureCodeUnknownRuleName           RuleFailureCode = 1
	RuleFailureCodeRatingGroupError          RuleFailureCode = 2
	RuleFailureCodeServiceIdentifierError    RuleFailureCode = 3
	RuleFailureCodePCEFMalfunction           RuleFailureCode = 4
	RuleFailureCodeResourcesLimitation       RuleFailureCode = 5
	RuleFailureCodeMissingFlowInformation    RuleFailureCode = 9
	RuleFailureCodeResourceAllocationFailure RuleFailureCode = 10
	RuleFailureCodeUnsuccessfulQoSValidation RuleFailureCode = 11
	RuleFailureCodeIncorrectFlowInformation  RuleFailureCode = 12
)

// String returns the value's name, or its number.
func (v RuleFailureCode) String() string {
	switch v {
	case RuleFailureCodeUnknownRuleName:
		return "UNKNOWN_RULE_NAME"
	case RuleFailureCodeRatingGroupError:
		return "RATING_GROUP_ERROR"
	case RuleFailureCodeServiceIdentifierError:
		return "SERVICE_IDENTIFIER_ERROR"
	case RuleFailureCodePCEFMalfunction:
		return "PCEF_MALFUNCTION"
	case RuleFailureCodeResourcesLimitation:
		return "RESOURCES_LIMITATION"
	case RuleFailureCodeMissingFlowInformation:
		return "MISSING_FLOW_INFORMATION"
	case RuleFailureCodeResourceAllocationFailure:
		return "RESOURCE_ALLOCATION_FAILURE"
	case RuleFailureCodeUnsuccessfulQoSValidation:
		return "UNSUCCESSFUL_QOS_VALIDATION"
	case RuleFailureCodeIncorrectFlowInformation:
		return "INCORRECT_FLOW_INFORMATION"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// SessionReleaseCause is the value of the Session-Release-Cause AVP.
type SessionReleaseCause uint32

// The values of Session-Release-Cause.
const (
	SessionReleaseCauseUnspecifiedReason           SessionReleaseCause = 0
	SessionReleaseCauseUESubscriptionReason        SessionReleaseCause = 1
	SessionReleaseCauseInsufficientServerResources SessionReleaseCause = 2
)

// String returns the value's name, or its number.
func (v SessionReleaseCause) String() string {
	switch v {
	case SessionReleaseCauseUnspecifiedReason:
		return "UNSPECIFIED_REASON"
	case SessionReleaseCauseUESubscriptionReason:
		return "UE_SUBSCRIPTION_REASON"
	case SessionReleaseCauseInsufficientServerResources:
		return "INSUFFICIENT_SERVER_RESOURCES"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// PreEmptionCapability is the value of the Pre-Emption-Capability AVP.
type PreEmptionCapability uint32

// The values of Pre-Emption-Capability.
const (
	PreEmptionCapabilityEnabled  PreEmptionCapability = 0
	PreEmptionCapabilityDisabled PreEmptionCapability = 1
)

// String returns the value's name, or its number.
func (v PreEmptionCapability) String() string {
	switch v {
	case PreEmptionCapabilityEnabled:
		return "ENABLED"
	case PreEmptionCapabilityDisabled:
		return "DISABLED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// PreEmptionVulnerability is the value of the Pre-Emption-Vulnerability AVP.
type PreEmptionVulnerability uint32

// The values of Pre-Emption-Vulnerability.
const (
	PreEmptionVulnerabilityEnabled  PreEmptionVulnerability = 0
	PreEmptionVulnerabilityDisabled PreEmptionVulnerability = 1
)

// String returns the value's name, or its number.
func (v PreEmptionVulnerability) String() string {
	switch v {
	case PreEmptionVulnerabilityEnabled:
		return "ENABLED"
	case PreEmptionVulnerabilityDisabled:
		return "DISABLED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// ResourceAllocationNotification is the value of the Resource-Allocation-Notification AVP.
type ResourceAllocationNotification uint32

// The values of Resource-Allocation-Notification.
const (
	ResourceAllocationNotificationEnable ResourceAllocationNotification = 0
)

// String returns the value's name, or its number.
func (v ResourceAllocationNotification) String() string {
	switch v {
	case ResourceAllocationNotificationEnable:
		return "ENABLE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// UsageMonitoringLevel is the value of the Usage-Monitoring-Level AVP.
type UsageMonitoringLevel uint32

// The values of Usage-Monitoring-Level.
const (
	UsageMonitoringLevelSession UsageMonitoringLevel = 0
	UsageMonitoringLevelPCCRule UsageMonitoringLevel = 1
)

// String returns the value's name, or its number.
func (v UsageMonitoringLevel) String() string {
	switch v {
	case UsageMonitoringLevelSession:
		return "SESSION"
	case UsageMonitoringLevelPCCRule:
		return "PCC_RULE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// UsageMonitoringReport is the value of the Usage-Monitoring-Report AVP.
type UsageMonitoringReport uint32

// The values of Usage-Monitoring-Report.
const (
	UsageMonitoringReportRequired UsageMonitoringReport = 0
)

// String returns the value's name, or its number.
func (v UsageMonitoringReport) String() string {
	switch v {
	case UsageMonitoringReportRequired:
		return "REQUIRED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// UsageMonitoringSupport is the value of the Usage-Monitoring-Support AVP.
type UsageMonitoringSupport uint32

// The values of Usage-Monitoring-Support.
const (
	UsageMonitoringSupportDisabled UsageMonitoringSupport = 0
)

// String returns the value's name, or its number.
func (v UsageMonitoringSupport) String() string {
	switch v {
	case UsageMonitoringSupportDisabled:
		return "DISABLED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// FlowDirection is the value of the Flow-Direction AVP.
type FlowDirection uint32

// The values of Flow-Direction.
const (
	FlowDirectionUnspecified   FlowDirection = 0
	FlowDirectionDownlink      FlowDirection = 1
	FlowDirectionUplink        FlowDirection = 2
	FlowDirectionBidirectional FlowDirection = 3
)

// String returns the value's name, or its number.
func (v FlowDirection) String() string {
	switch v {
	case FlowDirectionUnspecified:
		return "UNSPECIFIED"
	case FlowDirectionDownlink:
		return "DOWNLINK"
	case FlowDirectionUplink:
		return "UPLINK"
	case FlowDirectionBidirectional:
		return "BIDIRECTIONAL"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v FlowDirection) Valid() bool {
	switch v {
	case FlowDirectionUnspecified,
		FlowDirectionDownlink,
		FlowDirectionUplink,
		FlowDirectionBidirectional:
		return true
	}
	return false
}

// RedirectSupport is the value of the Redirect-Support AVP.
type RedirectSupport uint32

// The values of Redirect-Support.
const (
	RedirectSupportDisabled RedirectSupport = 0
	RedirectSupportEnabled  RedirectSupport = 1
)

// String returns the value's name, or its number.
func (v RedirectSupport) String() string {
	switch v {
	case RedirectSupportDisabled:
		return "DISABLED"
	case RedirectSupportEnabled:
		return "ENABLED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v RedirectSupport) Valid() bool {
	switch v {
	case RedirectSupportDisabled,
		RedirectSupportEnabled:
		return true
	}
	return false
}

// FileRepairSupported is the value of the File-Repair-Supported AVP.
type FileRepairSupported uint32

// The values of File-Repair-Supported.
const (
	FileRepairSupportedYes FileRepairSupported = 1
	FileRepairSupportedNo  FileRepairSupported = 2
)

// String returns the value's name, or its number.
func (v FileRepairSupported) String() string {
	switch v {
	case FileRepairSupportedYes:
		return "YES"
	case FileRepairSupportedNo:
		return "NO"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v FileRepairSupported) Valid() bool {
	switch v {
	case FileRepairSupportedYes,
		FileRepairSupportedNo:
		return true
	}
	return false
}

// MBMSUserServiceType is the value of the MBMS-User-Service-Type AVP.
type MBMSUserServiceType uint32

// The values of MBMS-User-Service-Type.
const (
	MBMSUserServiceTypeDownload  MBMSUserServiceType = 1
	MBMSUserServiceTypeStreaming MBMSUserServiceType = 2
)

// String returns the value's name, or its number.
func (v MBMSUserServiceType) String() string {
	switch v {
	case MBMSUserServiceTypeDownload:
		return "DOWNLOAD"
	case MBMSUserServiceTypeStreaming:
		return "STREAMING"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v MBMSUserServiceType) Valid() bool {
	switch v {
	case MBMSUserServiceTypeDownload,
		MBMSUserServiceTypeStreaming:
		return true
	}
	return false
}

// ChangeCondition is the value of the Change-Condition AVP.
type ChangeCondition uint32

// The values of Change-Condition.
const (
	ChangeConditionNormalRelease          ChangeCondition = 0
	ChangeConditionAbnormalRelease        ChangeCondition = 1
	ChangeConditionQoSChange              ChangeCondition = 2
	ChangeConditionVolumeLimit            ChangeCondition = 3
	ChangeConditionTimeLimit              ChangeCondition = 4
	ChangeConditionServingNodeChange      ChangeCondition = 5
	ChangeConditionPLMNChange             ChangeCondition = 6
	ChangeConditionLocationChange         ChangeCondition = 7
	ChangeConditionRATChange              ChangeCondition = 8
	ChangeConditionTimeZoneChange         ChangeCondition = 9
	ChangeConditionTariffTime             ChangeCondition = 10
	ChangeConditionMaxChanges             ChangeCondition = 13
	ChangeConditionCellChange             ChangeCondition = 14
	ChangeConditionRoutingAreaChange      ChangeCondition = 15
	ChangeConditionManagementIntervention ChangeCondition = 20
)

// String returns the value's name, or its number.
func (v ChangeCondition) String() string {
	switch v {
	case ChangeConditionNormalRelease:
		return "NORMAL_RELEASE"
	case ChangeConditionAbnormalRelease:
		return "ABNORMAL_RELEASE"
	case ChangeConditionQoSChange:
		return "QOS_CHANGE"
	case ChangeConditionVolumeLimit:
		return "VOLUME_LIMIT"
	case ChangeConditionTimeLimit:
		return "TIME_LIMIT"
	case ChangeConditionServingNodeChange:
		return "SERVING_NODE_CHANGE"
	case ChangeConditionPLMNChange:
		return "PLMN_CHANGE"
	case ChangeConditionLocationChange:
		return "LOCATION_CHANGE"
	case ChangeConditionRATChange:
		return "RAT_CHANGE"
	case ChangeConditionTimeZoneChange:
		return "TIME_ZONE_CHANGE"
	case ChangeConditionTariffTime:
		return "TARIFF_TIME"
	case ChangeConditionMaxChanges:
		return "MAX_CHANGES"
	case ChangeConditionCellChange:
		return "CELL_CHANGE"
	case ChangeConditionRoutingAreaChange:
		return "ROUTING_AREA_CHANGE"
	case ChangeConditionManagementIntervention:
		return "MANAGEMENT_INTERVENTION"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// MBMSChargedParty is the value of the MBMS-Charged-Party AVP.
type MBMSChargedParty uint32

// The values of MBMS-Charged-Party.
const (
	MBMSChargedPartyContentProvider MBMSChargedParty = 0
	MBMSChargedPartySubscriber      MBMSChargedParty = 1
)

// String returns the value's name, or its number.
func (v MBMSChargedParty) String() string {
	switch v {
	case MBMSChargedPartyContentProvider:
		return "CONTENT_PROVIDER"
	case MBMSChargedPartySubscriber:
		return "SUBSCRIBER"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v MBMSChargedParty) Valid() bool {
	switch v {
	case MBMSChargedPartyContentProvider,
		MBMSChargedPartySubscriber:
		return true
	}
	return false
}

// PIRequestType is the value of the PI-Request-Type AVP.
type PIRequestType uint32

// The values of PI-Request-Type.
const (
	PIRequestTypeInitial     PIRequestType = 1
	PIRequestTypeUpdate      PIRequestType = 2
	PIRequestTypeTermination PIRequestType = 3
	PIRequestTypeQuery       PIRequestType = 4
)

// String returns the value's name, or its number.
func (v PIRequestType) String() string {
	switch v {
	case PIRequestTypeInitial:
		return "INITIAL"
	case PIRequestTypeUpdate:
		return "UPDATE"
	case PIRequestTypeTermination:
		return "TERMINATION"
	case PIRequestTypeQuery:
		return "QUERY"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v PIRequestType) Valid() bool {
	switch v {
	case PIRequestTypeInitial,
		PIRequestTypeUpdate,
		PIRequestTypeTermination,
		PIRequestTypeQuery:
		return true
	}
	return false
}

// IPConnectivityStatus is the value of the IP-Connectivity-Status AVP.
type IPConnectivityStatus uint32

// The values of IP-Connectivity-Status.
const (
	IPConnectivityStatusOn   IPConnectivityStatus = 0
	IPConnectivityStatusLost IPConnectivityStatus = 1
)

// String returns the value's name, or its number.
func (v IPConnectivityStatus) String() string {
	switch v {
	case IPConnectivityStatusOn:
		return "ON"
	case IPConnectivityStatusLost:
		return "LOST"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v IPConnectivityStatus) Valid() bool {
	switch v {
	case IPConnectivityStatusOn,
		IPConnectivityStatusLost:
		return true
	}
	return false
}

// RequestedInformation is the value of the Requested-Information AVP.
type RequestedInformation uint32

// The values of Requested-Information.
const (
	RequestedInformationSubscriberID        RequestedInformation = 0
	RequestedInformationLocationInformation RequestedInformation = 1
	RequestedInformationRACSContactPoint    RequestedInformation = 2
	RequestedInformationAccessNetworkType   RequestedInformation = 3
	RequestedInformationTerminalType        RequestedInformation = 4
	RequestedInformationLogicalAccessID     RequestedInformation = 5
	RequestedInformationPhysicalAccessID    RequestedInformation = 6
)

// String returns the value's name, or its number.
func (v RequestedInformation) String() string {
	switch v {
	case RequestedInformationSubscriberID:
		return "SUBSCRIBER_ID"
	case RequestedInformationLocationInformation:
		return "LOCATION_INFORMATION"
	case RequestedInformationRACSContactPoint:
		return "RACS_CONTACT_POINT"
	case RequestedInformationAccessNetworkType:
		return "ACCESS_NETWORK_TYPE"
	case RequestedInformationTerminalType:
		return "TERMINAL_TYPE"
	case RequestedInformationLogicalAccessID:
		return "LOGICAL_ACCESS_ID"
	case RequestedInformationPhysicalAccessID:
		return "PHYSICAL_ACCESS_ID"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// LatchingIndication is the value of the Latching-Indication AVP.
type LatchingIndication uint32

// The values of Latching-Indication.
const (
	LatchingIndicationLatch   LatchingIndication = 0
	LatchingIndicationRelatch LatchingIndication = 1
)

// String returns the value's name, or its number.
func (v LatchingIndication) String() string {
	switch v {
	case LatchingIndicationLatch:
		return "LATCH"
	case LatchingIndicationRelatch:
		return "RELATCH"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v LatchingIndication) Valid() bool {
	switch v {
	case LatchingIndicationLatch,
		LatchingIndicationRelatch:
		return true
	}
	return false
}

// ReservationPriority is the value of the Reservation-Priority AVP.
type ReservationPriority uint32

// The values of Reservation-Priority.
const (
	ReservationPriorityDefault  ReservationPriority = 0
	ReservationPriorityOne      ReservationPriority = 1
	ReservationPriorityTwo      ReservationPriority = 2
	ReservationPriorityThree    ReservationPriority = 3
	ReservationPriorityFour     ReservationPriority = 4
	ReservationPriorityFive     ReservationPriority = 5
	ReservationPrioritySix      ReservationPriority = 6
	ReservationPrioritySeven    ReservationPriority = 7
	ReservationPriorityEight    ReservationPriority = 8
	ReservationPriorityNine     ReservationPriority = 9
	ReservationPriorityTen      ReservationPriority = 10
	ReservationPriorityEleven   ReservationPriority = 11
	ReservationPriorityTwelve   ReservationPriority = 12
	ReservationPriorityThirteen ReservationPriority = 13
	ReservationPriorityFourteen ReservationPriority = 14
	ReservationPriorityFifteen  ReservationPriority = 15
)

// String returns the value's name, or its number.
func (v ReservationPriority) String() string {
	switch v {
	case ReservationPriorityDefault:
		return "DEFAULT"
	case ReservationPriorityOne:
		return "ONE"
	case ReservationPriorityTwo:
		return "TWO"
	case ReservationPriorityThree:
		return "THREE"
	case ReservationPriorityFour:
		return "FOUR"
	case ReservationPriorityFive:
		return "FIVE"
	case ReservationPrioritySix:
		return "SIX"
	case ReservationPrioritySeven:
		return "SEVEN"
	case ReservationPriorityEight:
		return "EIGHT"
	case ReservationPriorityNine:
		return "NINE"
	case ReservationPriorityTen:
		return "TEN"
	case ReservationPriorityEleven:
		return "ELEVEN"
	case ReservationPriorityTwelve:
		return "TWELVE"
	case ReservationPriorityThirteen:
		return "THIRTEEN"
	case ReservationPriorityFourteen:
		return "FOURTEEN"
	case ReservationPriorityFifteen:
		return "FIFTEEN"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v ReservationPriority) Valid() bool {
	switch v {
	case ReservationPriorityDefault,
		ReservationPriorityOne,
		ReservationPriorityTwo,
		ReservationPriorityThree,
		ReservationPriorityFour,
		ReservationPriorityFive,
		ReservationPrioritySix,
		ReservationPrioritySeven,
		ReservationPriorityEight,
		ReservationPriorityNine,
		ReservationPriorityTen,
		ReservationPriorityEleven,
		ReservationPriorityTwelve,
		ReservationPriorityThirteen,
		ReservationPriorityFourteen,
		ReservationPriorityFifteen:
		return true
	}
	return false
}

// OverbookingIndicator is the value of the Overbooking-Indicator AVP.
type OverbookingIndicator uint32

// The values of Overbooking-Indicator.
const (
	OverbookingIndicatorNotRequired OverbookingIndicator = 0
	OverbookingIndicatorRequired    OverbookingIndicator = 1
)

// String returns the value's name, or its number.
func (v OverbookingIndicator) String() string {
	switch v {
	case OverbookingIndicatorNotRequired:
		return "NOT_REQUIRED"
	case OverbookingIndicatorRequired:
		return "REQUIRED"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v OverbookingIndicator) Valid() bool {
	switch v {
	case OverbookingIndicatorNotRequired,
		OverbookingIndicatorRequired:
		return true
	}
	return false
}

// PolicyRuleStatus is the value of the Policy-Rule-Status AVP.
type PolicyRuleStatus uint32

// The values of Policy-Rule-Status.
const (
	PolicyRuleStatusActive            PolicyRuleStatus = 0
	PolicyRuleStatusInactive          PolicyRuleStatus = 1
	PolicyRuleStatusTemporaryInactive PolicyRuleStatus = 2
)

// String returns the value's name, or its number.
func (v PolicyRuleStatus) String() string {
	switch v {
	case PolicyRuleStatusActive:
		return "ACTIVE"
	case PolicyRuleStatusInactive:
		return "INACTIVE"
	case PolicyRuleStatusTemporaryInactive:
		return "TEMPORARY_INACTIVE"
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Valid reports whether the value is defined.
func (v PolicyRuleStatus) Valid() bool {
	switch v {
	case PolicyRuleStatusActive,
		PolicyRuleStatusInactive,
		PolicyRuleStatusTemporaryInactive:
		return true
	}
	return false
}
