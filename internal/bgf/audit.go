package bgf

import (
	"maps"
	"slices"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
	"github.com/tollgate/tollgate/internal/relay"
)

// audit is a command's reply, with the descriptors that were asked for.
func (c *call) audit(side int, verb h248.Token, asked *h248.Audit) h248.Command {
	t := c.terminations[side]
	reply := h248.Command{Verb: verb, Termination: t.id}
	if asked == nil {
		return reply
	}
	var counts relay.Counts
	var media h248.Media
	var signals h248.Signals
	for _, id := range slices.Sorted(maps.Keys(t.streams)) {
		report := c.junctions[id].ends[side].Report()
		counts, media.Streams = counts.Plus(report.Counts), append(media.Streams, t.streams[id].describe(id))
		if latch := report.Latches[relay.RTP]; latch.Waiting {
			mode := map[bool]h248.Value{false: ia.Latch, true: ia.Relatch}[latch.Again]
			signals.List = append(signals.List, h248.Event{Name: ia.LatchSignal, Stream: new(id), Parameters: []h248.Item{{Name: ia.LatchMode, Value: mode}}})
		}
	}
	if asked.Media && media.Streams != nil {
		reply.Media = &media
	}
	if asked.Events {
		reply.Events = new(t.events.Events)
	}
	if asked.Signals {
		reply.Signals = &signals
	}
	if asked.Packages {
		reply.Packages = packages
	}
	if asked.Statistics {
		reply.Statistics = statistics(time.Since(t.added), counts.Plus(c.retired[side]))
	}
	return reply
}

func statistics(age time.Duration, c relay.Counts) []h248.Item {
	return []h248.Item{
		{Name: ia.Duration, Value: h248.Uint(uint64(age.Milliseconds()))},
		{Name: ia.OctetsSent, Value: h248.Uint(c.OctetsOut)}, {Name: ia.OctetsReceived, Value: h248.Uint(c.OctetsIn)},
		{Name: ia.PacketsSent, Value: h248.Uint(c.PacketsOut)}, {Name: ia.PacketsReceived, Value: h248.Uint(c.PacketsIn)},
		{Name: ia.PacketsFiltered, Value: h248.Uint(c.Filtered)},
	}
}

// checkStatistics lets a controller turn on those that are always on.
func checkStatistics(wanted []h248.Item) *h248.Error {
	for _, item := range wanted {
		if _, kept := h248.Find(statistics(0, relay.Counts{}), item.Name); !kept {
			return h248.Errorf(h248.UnsupportedProperty, "the statistic %s is not kept", item.Name)
		}
	}
	return nil
}
