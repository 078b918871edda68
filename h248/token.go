package h248

import "strings"

// A Token is a keyword, in its long form.
type Token string

// The commands.
const (
	Add             Token = "Add"
	Modify          Token = "Modify"
	Subtract        Token = "Subtract"
	Move            Token = "Move"
	Notify          Token = "Notify"
	AuditValue      Token = "AuditValue"
	AuditCapability Token = "AuditCapability"
	ServiceChange   Token = "ServiceChange"
)

// The modes, as seen from outside the context.
const (
	Inactive    Token = "Inactive"
	SendOnly    Token = "SendOnly"
	ReceiveOnly Token = "ReceiveOnly"
	SendReceive Token = "SendReceive"
	Loopback    Token = "Loopback"
)

// The methods of ServiceChange.
const (
	Restart      Token = "Restart"
	Forced       Token = "Forced"
	Graceful     Token = "Graceful"
	Disconnected Token = "Disconnected"
	HandOff      Token = "HandOff"
	Failover     Token = "Failover"
)

// Keywords that a user of the package meets as the name of an [Item].
const (
	ContextAudit  Token = "ContextAudit"
	ContextAttr   Token = "ContextAttr"
	ContextList   Token = "ContextList"
	Priority      Token = "Priority"
	Emergency     Token = "Emergency"
	ServiceStates Token = "ServiceStates"
	InService     Token = "InService"
)

const (
	tokenProtocol       Token = "MEGACO"
	tokenAuthentication Token = "Authentication"
	tokenTransaction    Token = "Transaction"
	tokenReply          Token = "Reply"
	tokenPending        Token = "Pending"
	tokenAck            Token = "TransactionResponseAck"
	tokenSegment        Token = "Segment"
	tokenEnd            Token = "END"
	tokenImmediateAck   Token = "ImmAckRequired"
	tokenError          Token = "Error"
	tokenContext        Token = "Context"
	tokenEmergencyOff   Token = "EmergencyOff"
	tokenTopology       Token = "Topology"
	tokenIEPS           Token = "IEPSCall"
	tokenMedia          Token = "Media"
	tokenState          Token = "TerminationState"
	tokenStream         Token = "Stream"
	tokenControl        Token = "LocalControl"
	tokenLocal          Token = "Local"
	tokenRemote         Token = "Remote"
	tokenMode           Token = "Mode"
	tokenReserveValue   Token = "ReservedValue"
	tokenReserveGroup   Token = "ReservedGroup"
	tokenEvents         Token = "Events"
	tokenObserved       Token = "ObservedEvents"
	tokenKeepActive     Token = "KeepActive"
	tokenSignals        Token = "Signals"
	tokenSignalList     Token = "SignalList"
	tokenAudit          Token = "Audit"
	tokenStatistics     Token = "Statistics"
	tokenPackages       Token = "Packages"
	tokenDigitMap       Token = "DigitMap"
	tokenServices       Token = "Services"
	tokenMethod         Token = "Method"
	tokenReason         Token = "Reason"
	tokenDelay          Token = "Delay"
	tokenAddress        Token = "ServiceChangeAddress"
	tokenMGCToTry       Token = "MgcIdToTry"
	tokenProfile        Token = "Profile"
	tokenVersion        Token = "Version"
)

var shortForms = map[Token]string{
	Add: "A", Modify: "MF", Subtract: "S", Move: "MV", Notify: "N", AuditValue: "AV", AuditCapability: "AC", ServiceChange: "SC",
	Inactive: "IN", SendOnly: "SO", ReceiveOnly: "RC", SendReceive: "SR", Loopback: "LB",
	Restart: "RS", Forced: "FO", Graceful: "GR", Disconnected: "DC", HandOff: "HO", Failover: "FL",
	ContextAudit: "CA", ContextAttr: "CT", ContextList: "CLT", Priority: "PR", Emergency: "EG", ServiceStates: "SI", InService: "IV",
	tokenProtocol: "!", tokenAuthentication: "AU", tokenTransaction: "T", tokenReply: "P", tokenPending: "PN", tokenAck: "K",
	tokenSegment: "SM", tokenEnd: "&", tokenImmediateAck: "IA", tokenError: "ER", tokenContext: "C", tokenEmergencyOff: "EGO",
	tokenTopology: "TP", tokenIEPS: "IEPS", tokenMedia: "M", tokenState: "TS", tokenStream: "ST", tokenControl: "O",
	tokenLocal: "L", tokenRemote: "R", tokenMode: "MO", tokenReserveValue: "RV", tokenReserveGroup: "RG",
	tokenEvents: "E", tokenObserved: "OE", tokenKeepActive: "KA", tokenSignals: "SG", tokenSignalList: "SL",
	tokenAudit: "AT", tokenStatistics: "SA", tokenPackages: "PG", tokenDigitMap: "DM",
	tokenServices: "SV", tokenMethod: "MT", tokenReason: "RE", tokenDelay: "DL", tokenAddress: "AD", tokenMGCToTry: "MG",
	tokenProfile: "PF", tokenVersion: "V",
}

var tokens = func() map[string]Token {
	// Erlang's stack has this spelling in version 2.
	bySpelling := map[string]Token{"emergencyofftoken": tokenEmergencyOff}
	for long, short := range shortForms {
		bySpelling[strings.ToLower(string(long))], bySpelling[strings.ToLower(short)] = long, long
	}
	return bySpelling
}()

// tokenOf is empty if the word spells none.
func tokenOf(word string) Token { return tokens[strings.ToLower(word)] }
