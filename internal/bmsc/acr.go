package bmsc

import (
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
)

var reportHeader = diameter.NewMessage(new(rf.ACR)).Header

// beginReport leaves out the destination, which is added when the ACR is sent.
func (s *BMSC) beginReport(e *diameter.Encoder, id string, number uint32, kind avp.AccountingRecordType, at time.Time) {
	const m = diameter.FlagMandatory
	header := reportHeader
	header.EndToEnd = s.Edge.Node.NextEndToEnd()
	e.Reset()
	e.BeginMessage(header)
	e.Octets(avp.KeySessionID, m, id)
	e.Octets(avp.KeyOriginHost, m, s.Edge.Host)
	e.Octets(avp.KeyOriginRealm, m, s.Edge.Realm)
	e.Uint32(avp.KeyAccountingRecordType, m, uint32(kind))
	e.Uint32(avp.KeyAccountingRecordNumber, m, number)
	e.Uint32(avp.KeyAcctApplicationID, m, uint32(rf.Application))
	e.Uint32(avp.KeyOriginStateID, m, s.Edge.StateID)
	e.Time(avp.KeyEventTimestamp, m, at)
	e.Octets(avp.KeyServiceContextID, m, mbms.ServiceContext)
}

func (s *BMSC) queueReport(tx *engine.Tx, id string, number uint32, kind avp.AccountingRecordType, at time.Time, i *mbms.Information) {
	s.beginReport(&s.encoder, id, number, kind, at)
	i.Encode(&s.encoder)
	s.encoder.EndMessage(0)
	s.reports.Push(tx, s.encoder.Bytes())
}

// These keep a group within the 64 KiB that peers commonly take.
const (
	groupMembers = 100
	groupOctets  = 32 << 10
)

// A group is the ACR that gathers the Interims of one event (§5.2.2.2.1).
type group struct {
	on      bool
	members int
	encoder diameter.Encoder
}

func (s *BMSC) addToGroup(tx *engine.Tx, a *account, at time.Time, i *mbms.Information) {
	g := &s.group
	if g.members == 0 {
		s.beginReport(&g.encoder, a.id, a.number, avp.AccountingRecordTypeInterim, at)
	} else {
		i.Session, i.Number, i.Service = a.id, a.number, mbms.Service{}
	}
	i.Encode(&g.encoder)
	if g.members++; g.members == groupMembers || len(g.encoder.Bytes()) >= groupOctets {
		s.closeGroup(tx)
		g.on = true
	}
}

func (s *BMSC) closeGroup(tx *engine.Tx) {
	g := &s.group
	if g.members > 0 {
		g.encoder.EndMessage(0)
		s.reports.Push(tx, g.encoder.Bytes())
	}
	g.on, g.members = false, 0
}
