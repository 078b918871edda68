package bmsc

import (
	"cmp"
	"net/netip"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
)

// An attachment is what the network says of a UE.
type attachment struct {
	mbms.Context
	ggsn   netip.Addr
	imeisv string
}

// merge takes the values that are given.
func (m *member) merge(given attachment) {
	own := m.texts()
	for i, value := range given.texts() {
		if *value != "" && *value != *own[i] {
			*own[i] = strings.Clone(*value)
		}
	}
	m.ggsn = cmp.Or(given.ggsn, m.ggsn)
	m.touch()
}

// modify is an MBMS UE context modification, if anything has changed.
func (m *member) modify(tx *engine.Tx, given attachment) {
	var condition mbms.Condition
	var changed triggers
	for _, row := range [...]struct {
		was, is   string
		condition avp.ChangeCondition
		trigger   avp.TriggerType
	}{ // a later row's condition says more
		{m.TimeZone, given.TimeZone, avp.ChangeConditionTimeZoneChange, avp.TriggerTypeTimeZone},
		{m.Location, given.Location, avp.ChangeConditionCellChange, avp.TriggerTypeLocation},
		{m.Location, given.Location, avp.ChangeConditionCellChange, avp.TriggerTypeCell},
		{m.RAI, given.RAI, avp.ChangeConditionRoutingAreaChange, avp.TriggerTypeLocation},
		{m.RAI, given.RAI, avp.ChangeConditionRoutingAreaChange, avp.TriggerTypeRoutingArea},
		{lai(m.RAI), lai(given.RAI), avp.ChangeConditionRoutingAreaChange, avp.TriggerTypeLocationArea},
		{plmn(m.RAI), plmn(given.RAI), avp.ChangeConditionRoutingAreaChange, avp.TriggerTypeNetwork},
		{mcc(m.RAI), mcc(given.RAI), avp.ChangeConditionRoutingAreaChange, avp.TriggerTypeCountry},
		{m.PLMN, given.PLMN, avp.ChangeConditionPLMNChange, avp.TriggerTypeNetwork},
		{mcc(m.PLMN), mcc(given.PLMN), avp.ChangeConditionPLMNChange, avp.TriggerTypeCountry},
		{m.PLMN, given.PLMN, avp.ChangeConditionPLMNChange, avp.TriggerTypeSGSNAddress},
		{m.RAT, given.RAT, avp.ChangeConditionRATChange, avp.TriggerTypeRAT},
	} {
		if row.is != "" && row.is != row.was {
			condition, changed = diameter.Some(row.condition), changed.with(row.trigger)
		}
	}
	if m.merge(given); !condition.Present || m.stage == Removed {
		return
	}
	if m.bearer.bmsc.Triggers.Subscriber.Modification {
		m.account.interim(tx, m.bearer.read(tx.Now), condition)
	}
	if c := m.credit; c != nil && c.open && c.armed&changed != 0 {
		c.fired |= c.armed & changed
		c.update(tx, avp.ReportingReasonRatingConditionChange)
	}
}

// A RAI is the MCC and the MNC, then four digits of LAC and two of RAC. Each area lies within the one before.
func mcc(rai string) string  { return rai[:min(len(rai), 3)] }
func plmn(rai string) string { return rai[:max(len(rai)-6, 0)] }
func lai(rai string) string  { return rai[:max(len(rai)-2, 0)] }
