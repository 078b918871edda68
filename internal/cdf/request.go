package cdf

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/mbms"
)

const (
	// maxGroup bounds the subscribers of one ACR.
	maxGroup = 256
	// maxSkew is how far ahead a client's clock may be, and still be believed.
	maxSkew = 24 * time.Hour
	// freshness is the age up to which an earlier copy of a request would be among the recent ones.
	freshness = 3 * time.Minute
)

// earliest is a day into the years that a record's time stamp can hold in any zone.
var earliest = time.Date(2000, 1, 2, 0, 0, 0, 0, time.UTC)

// A request is an ACR.
type request struct {
	rf.ACR
	message diameter.Message
	caller  edge.Caller
	arrived time.Time
	// at is the time of the event, and stamped says that the ACR gave it.
	at      time.Time
	stamped bool

	// claimed says that it is about MBMS by its own word, and other that it is to be kept as its line of JSON.
	claimed, other bool
	line           []byte
	// reports has one for each session. It is empty if fault is set.
	reports []*mbms.Information
	fault   error

	// history is nil until it has been fetched.
	history   map[string][]byte
	timeLimit uint32
}

func (r *request) gather(now time.Time) {
	r.arrived, r.at = now, now.Truncate(time.Second)
	if stamp := r.EventTimestamp.Value; stamp.After(earliest) && stamp.Before(now.Add(maxSkew)) {
		r.at, r.stamped = stamp, true
	}
	context := strings.ToLower(r.ServiceContextID.Value)
	if r.claimed = strings.HasSuffix("."+context, "."+mbms.ServiceContext); context != "" && !r.claimed {
		r.other = true
		return
	}
	groups := r.ServiceInformation
	if len(groups) == 0 {
		groups = []diameter.Group{""}
	}
	_, described := groups[0].Find(avp.KeyMBMSInformation)
	r.claimed = r.claimed || described
	if r.fault = r.parse(groups); r.fault != nil {
		r.reports = nil
	}
}

func (r *request) parse(groups []diameter.Group) error {
	if len(groups) > maxGroup || len(groups) > 1 && r.AccountingRecordType != avp.AccountingRecordTypeInterim {
		return diameter.Errorf(avp.ResultAVPOccursTooManyTimes, "only an Interim may repeat Service-Information, up to %d times", maxGroup)
	}
	first, err := mbms.Parse(groups[0], r.SubscriptionID)
	if err != nil {
		return err
	}
	first.Session, first.Number = r.SessionID, r.AccountingRecordNumber
	if first.IMSI == "" && first.Provider == "" && first.Party.Present {
		if name := r.UserName.Value; first.Party.Value == avp.MBMSChargedPartyContentProvider && mbms.IsProvider(name) {
			first.Provider = name
		}
	}
	r.reports = []*mbms.Information{first}
	for _, group := range groups[1:] {
		next, err := mbms.Parse(group, nil)
		if err != nil {
			return err
		}
		if _, numbered := group.Find(avp.KeyAccountingRecordNumber); !numbered || next.Session == "" || len(next.Session) > edge.MaxSessionID || next.IMSI == "" {
			return diameter.Errorf(avp.ResultMissingAVP, "each further Service-Information needs Session-Id, Accounting-Record-Number and an IMSI").
				Blame(dict.Standard().Example(avp.KeySessionID))
		}
		next.Service, r.reports = first.Service, append(r.reports, next)
	}
	return nil
}

func (r *request) foreseen() need {
	if r.other {
		return needJSON
	}
	return needNothing
}

// mayBeOld reports whether an earlier copy may have come so long ago that only the store knows.
func (r *request) mayBeOld() bool {
	return r.message.Flags&diameter.FlagRetransmitted != 0 || r.arrived.Sub(r.at) > freshness
}

// fingerprint names a request that has no session to know it by. Some clients use
// one Session-Id and number for all their events. It is stored.
func (r *request) fingerprint() string {
	var digest xxhash.Digest
	digest.Reset()
	_, _ = fmt.Fprintln(&digest, r.OriginHost, r.SessionID, uint32(r.AccountingRecordType), r.AccountingRecordNumber, r.UserName.Value, r.EventTimestamp.Value.Unix())
	for a := range r.message.Body.All() {
		if a.Key.Vendor() != 0 || a.Key == avp.KeySubscriptionID {
			_, _ = digest.WriteString(a.Data) // it never fails
		}
	}
	return string(digest.Sum([]byte{0}))
}

// names are those under which the store may know of the request.
func (r *request) names() []string {
	names := []string{r.fingerprint()}
	for _, report := range r.reports {
		names = append(names, sessionName(report.Session))
	}
	return names
}

func sessionName(id string) string { return "s" + id }

func (f *CDF) jsonLine(r *request) ([]byte, error) {
	message, err := f.Dictionary.ToJSON(r.message)
	if err != nil {
		return nil, err
	}
	line, err := json.Marshal(struct {
		Received time.Time       `json:"received"`
		Context  string          `json:"service_context,omitempty"`
		Message  json.RawMessage `json:"message"`
	}{r.arrived, r.ServiceContextID.Value, message})
	return append(line, '\n'), err
}

func isNamed(report *mbms.Information) bool { return cmp.Or(report.IMSI, report.Provider) != "" }
