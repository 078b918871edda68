package spdf

import (
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/media"
)

// mediaOf reads the service information that both interfaces share. What it
// returns does not point into the message, which can then be freed. It uses the room of an earlier result.
func mediaOf(descriptions []avp.MediaComponentDescription, room []media.Component) ([]media.Component, *diameter.Error) {
	components := resized(room, len(descriptions))
	for i := range descriptions {
		d := &descriptions[i]
		components[i] = media.Component{
			Number: d.MediaComponentNumber, Application: strings.Clone(d.AFApplicationIdentifier.Value), Type: d.MediaType, Status: d.FlowStatus,
			Requested: media.Requested{Up: d.MaxRequestedBandwidthUL, Down: d.MaxRequestedBandwidthDL}, RS: d.RSBandwidth, RR: d.RRBandwidth,
			Class: d.ReservationClass, TransportClass: d.TransportClass, Priority: d.ReservationPriority,
			Contexts: cloned(d.MediaAuthorizationContextID), Flows: resized(components[i].Flows, len(d.MediaSubComponent)),
		}
		for j := range d.MediaSubComponent {
			sub := &d.MediaSubComponent[j]
			filters, fault := filtersOf(sub.FlowDescription)
			if fault != nil {
				return nil, fault
			}
			components[i].Flows[j] = media.Flow{
				Number: sub.FlowNumber, Status: sub.FlowStatus, Usage: sub.FlowUsage, Filters: filters,
				Requested: media.Requested{Up: sub.MaxRequestedBandwidthUL, Down: sub.MaxRequestedBandwidthDL},
			}
		}
	}
	return components, nil
}

func resized[T any](room []T, length int) []T { return slices.Grow(room[:0], length)[:length] }

func filtersOf(rules []string) ([]media.Filter, *diameter.Error) {
	filters := make([]media.Filter, len(rules))
	for i, rule := range rules {
		var err error
		if filters[i], err = media.ParseFilter(rule); err != nil {
			return nil, diameter.Errorf(avp.ResultFilterRestrictions, "Flow-Description %.200q: %v", rule, err).
				Blame(diameter.AVP{Key: avp.KeyFlowDescription, Flags: diameter.FlagMandatory, Data: rule})
		}
	}
	return filters, nil
}

// codecsOf returns nil if no component has any.
func codecsOf(descriptions []avp.MediaComponentDescription) (codecs [][]string) {
	for i := range descriptions {
		if data := descriptions[i].CodecData; len(data) > 0 {
			codecs = append(append(codecs, make([][]string, i-len(codecs))...), slices.Clone(data))
		}
	}
	return codecs
}

func cloned(texts []string) (copies []string) {
	for _, text := range texts {
		copies = append(copies, strings.Clone(text))
	}
	return copies
}
