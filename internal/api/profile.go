package api

import (
	"bytes"
	"context"
	"errors"
	"io"
	"runtime/pprof"
	"time"
)

var errProfiling = errors.New("a CPU profile is being taken already; try again when it has ended")

type profileInput struct {
	Kind    string `path:"kind" enum:"cpu,heap,goroutine"`
	Seconds int    `query:"seconds" default:"10" minimum:"1" maximum:"300" doc:"how long the CPU is sampled"`
}

// profile is of the node that is asked. It has names of functions and counts, and none of the data.
func (s *Service) profile(ctx context.Context, in profileInput) (stream, error) {
	answer := stream{kind: octets, file: in.Kind + ".pprof"}
	if in.Kind != "cpu" {
		answer.write = func(w io.Writer) error { return pprof.Lookup(in.Kind).WriteTo(w, 0) }
		return answer, nil
	}
	var samples bytes.Buffer
	if pprof.StartCPUProfile(&samples) != nil {
		return answer, errProfiling
	}
	defer pprof.StopCPUProfile() // which writes the samples
	select {
	case <-time.After(time.Duration(in.Seconds) * time.Second):
	case <-ctx.Done():
	case <-s.Life.Done():
	}
	answer.write = func(w io.Writer) error {
		_, err := samples.WriteTo(w)
		return err
	}
	return answer, nil
}
