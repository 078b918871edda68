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

// A spelling is one way to write a token, in lower case.
type spelling struct {
	text  string
	token Token
}

// spellings are sorted into so many drawers that most have one or none.
var spellings = func() (drawers [1 << 10][]spelling) {
	add := func(text string, token Token) {
		text = strings.ToLower(text)
		drawers[drawerOf(text)] = append(drawers[drawerOf(text)], spelling{text, token})
	}
	add("EmergencyOffToken", tokenEmergencyOff) // Erlang's stack has it so in version 2
	for long, short := range shortForms {
		add(string(long), long)
		add(short, long)
	}
	return drawers
}()

// drawerOf goes by the length and the letters at both ends, in either case.
func drawerOf(word string) int {
	return (int(word[0]&0x1f)<<5 + int(word[len(word)-1]&0x1f) + 97*len(word)) % (1 << 10)
}

// spellingOf is the zero value if the word spells no token.
func spellingOf(word string) spelling {
	if word != "" {
		for _, s := range spellings[drawerOf(word)] {
			if s.text == word || len(s.text) == len(word) && strings.EqualFold(s.text, word) {
				return s
			}
		}
	}
	return spelling{}
}

// tokenOf is empty if the word spells none.
func tokenOf(word string) Token { return spellingOf(word).token }
