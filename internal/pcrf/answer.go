package pcrf

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/login"
)

// Of feature list 1 (TS 29.212 §5.4.1), Rel8, Rel9 and Rel10 are served.
const features = 1<<0 | 1<<1 | 1<<3

// An exchange is what an answer needs of its CCR.
type exchange struct {
	login.Envelope
	kind     avp.CCRequestType
	number   uint32
	features []avp.SupportedFeatures
	// takesRequests says that the gateway lets the network ask for bearers.
	takesRequests bool
	proposal      string
}

func exchangeOf(ccr *gx.CCR) *exchange {
	return &exchange{
		kind: ccr.CCRequestType, number: ccr.CCRequestNumber, features: edge.SharedFeatures(ccr.SupportedFeatures, features),
		takesRequests: ccr.NetworkRequestSupport.Value == avp.NetworkRequestSupportSupported, proposal: proposalOf(ccr),
	}
}

func (p *PCRF) answer(x *exchange, o *login.Order, to *diameter.Encoder) {
	cca := gx.CCA{
		SessionID: x.Session, AuthApplicationID: uint32(gx.Application), OriginHost: p.Edge.Host, OriginRealm: p.Edge.Realm,
		ResultCode: diameter.Some(avp.ResultSuccess.Code()), CCRequestType: x.kind, CCRequestNumber: x.number,
	}
	if x.kind == avp.CCRequestTypeInitial {
		if cca.SupportedFeatures = x.features; x.takesRequests {
			cca.BearerControlMode = diameter.Some(avp.BearerControlModeUENW)
		}
	}
	if x.kind != avp.CCRequestTypeTermination {
		said := spareWords.Take()
		defer spareWords.Return(said)
		// A gateway that proposes rates or a bearer must be told what it may use.
		if said.say(o, x.Dialect); x.proposal != "" {
			o.Settings.Proposal = x.proposal
			said.setRates(o.Settings)
		}
		cca.EventTrigger, cca.ChargingRuleRemove, cca.ChargingRuleInstall = said.EventTrigger, said.ChargingRuleRemove, said.ChargingRuleInstall
		cca.QoSInformation, cca.DefaultEPSBearerQoS, cca.DefaultQoSInformation = said.QoSInformation, said.DefaultEPSBearerQoS, said.DefaultQoSInformation
		cca.UsageMonitoringInformation = said.UsageMonitoringInformation
	}
	start := len(to.Bytes())
	cca.EncodeAVPs(to)
	p.Juniper.Numbers.Translate(to, start)
}

var spareWords edge.Spares[words]
