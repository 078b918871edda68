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

// IPCANType is the value of the IP-CAN-Type AVP.
type IPCANType uint32

// The values of IP-CAN-Type.
const (
	IPCANType3GPPGPRS IPCANType = 0
	IPCANTypeDOCSIS   IPCANType = 1
	IPCANTypeXDSL     IPCANType = 2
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
