package journal

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestARefusalOutlivesABusyHour(t *testing.T) {
	var j Journal
	now, long := time.Now(), strings.Repeat("x", 2*maxText)
	j.Answered(&Decision{Time: now, Subscriber: "alice", Code: 4041, Adverse: true, Reason: "link dslam-1 is full"}, time.Millisecond)
	j.Answered(&Decision{Time: now, Subscriber: "alice", Code: 2001}, time.Millisecond)
	for range segmentSize * maxSegments / maxText {
		j.Answered(&Decision{Time: now, Subscriber: "malice", Code: 2001, Session: long}, time.Millisecond)
	}
	for _, q := range []Query{{Subscriber: "alice"}, {Search: "DSLAM"}, {Search: "4041"}, {Adverse: true}} {
		q.Limit = 10
		if found := j.List(q).Decisions; len(found) != 1 || found[0].Reason != "link dslam-1 is full" {
			t.Errorf("%+v finds %+v", q, found)
		}
	}
	if newest := j.List(Query{Limit: 1}).Decisions[0]; len(j.others) != maxSegments || len(newest.Session) != maxText {
		t.Errorf("there are %d segments, and a text of %d", len(j.others), len(newest.Session))
	}
}

func TestPagesHaveEachDecisionOnce(t *testing.T) {
	var j Journal
	for i := range 7 {
		j.Note(&Decision{Adverse: i%3 == 0})
	}
	var serials []uint64
	for q := (Query{Limit: 2}); ; {
		page := j.List(q)
		for _, d := range page.Decisions {
			serials = append(serials, d.Serial)
		}
		if q.From = page.Next; page.Next == 0 {
			break
		}
	}
	if fmt.Sprint(serials) != "[7 6 5 4 3 2 1]" {
		t.Errorf("the pages have %v", serials)
	}
}

func TestShedRequestsAreAllCountedAndFewAreKept(t *testing.T) {
	var j Journal
	began, kept := time.Unix(1e9, 0), 0
	for i := range 2000 {
		if j.Shed(began.Add(time.Duration(i)*time.Millisecond), "Rx", "TOO_BUSY") {
			kept++
		}
	}
	seconds := j.Activity(began.Add(2*time.Second), 2).Seconds
	if kept != 2*shedKept || len(seconds) != 2 || seconds[1].Answers["Rx"] != 1000 || seconds[1].Refusals["TOO_BUSY"] != 1000 {
		t.Errorf("%d were kept of %+v", kept, seconds)
	}
}
