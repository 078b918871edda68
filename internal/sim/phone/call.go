package phone

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/netip"
	"sync"
	"time"

	"github.com/tollgate/tollgate/af"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/sim"
)

// answerTime is how long the SPDF has for each request.
const answerTime = 10 * time.Second

var (
	names   = [...]string{af.Access: "caller", af.Core: "callee"}
	pitches = [...]float64{af.Access: 440, af.Core: 1000}
)

// A Call is from a subscriber's phone to one in the core.
type Call struct {
	Client      *sim.Client
	ServerRealm string
	// Phones are by [af.Side].
	Phones [2]*Phone
	Length time.Duration
	// Direct asks for no border gateway.
	Direct bool
	// Prepare adds to each AAR what is not about media, such as the subscriber.
	Prepare func(*gq.AAR)
	Say     func(step, result string)

	session string
	media   af.Call
}

// Place sets the call up, plays a tone each way and hangs up. It fails unless
// both phones hear nine tenths of the other's tone.
func (c *Call) Place(ctx context.Context) (err error) {
	c.session, c.media = c.Client.NewSession(), af.Call{Direct: c.Direct}
	var targets [2]netip.AddrPort
	if err := c.media.Offer(af.Access, c.Phones[af.Access].SDP()); err != nil {
		return err
	}
	if targets[af.Core], err = c.authorize(ctx, "offer", af.Access); err != nil {
		return err
	}
	defer func() {
		str := c.Client.STR(c.session)
		str.DestinationRealm = c.ServerRealm
		answer, failure := c.send(context.WithoutCancel(ctx), "hang-up", str)
		if err = errors.Join(err, failure); failure == nil {
			c.Say("hang-up", edge.Verdict(answer))
		}
	}()
	if err := c.media.Answer(c.Phones[af.Core].SDP()); err != nil {
		return err
	}
	if targets[af.Access], err = c.authorize(ctx, "answer", af.Core); err != nil {
		return err
	}
	return c.talk(ctx, targets)
}

func (c *Call) send(ctx context.Context, step string, request diameter.Typed) (diameter.Message, error) {
	ctx, cancel := context.WithTimeout(ctx, answerTime)
	defer cancel()
	answer, err := c.Client.Send(ctx, request)
	switch {
	case err != nil:
		return answer, fmt.Errorf("the %s got no answer: %w", step, err)
	case !avp.ResultOf(answer).IsSuccess():
		return answer, fmt.Errorf("the %s was refused with %s", step, edge.Verdict(answer))
	}
	return answer, nil
}

// authorize passes a side's SDP on, and returns where it tells the other side to send.
func (c *Call) authorize(ctx context.Context, step string, from af.Side) (target netip.AddrPort, err error) {
	aar := c.Client.AAR(c.session)
	aar.DestinationRealm = c.ServerRealm
	c.media.Describe(aar)
	c.Prepare(aar)
	answer, err := c.send(ctx, step, aar)
	if err != nil {
		return target, err
	}
	var aaa gq.AAA
	if err := aaa.Decode(answer, dict.Standard().Lenient()); err != nil {
		return target, err
	}
	text, err := c.media.Rewrite(&aaa)
	if err != nil {
		return target, err
	}
	if target, err = Target(text); err == nil {
		c.Say(step, fmt.Sprintf("%s; the %s at %v is reached at %v", edge.Verdict(answer), names[from], c.Phones[from].Address(), target))
	}
	return target, err
}

func (c *Call) talk(ctx context.Context, targets [2]netip.AddrPort) error {
	var playing, listening sync.WaitGroup
	var sent [2]int
	var heard [2]Recording
	var failures [2]error
	recording, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	for side, p := range c.Phones {
		listening.Go(func() { heard[side] = p.Listen(recording) })
		playing.Go(func() { sent[side], failures[side] = p.Play(ctx, targets[side], pitches[side], c.Length) })
	}
	playing.Wait()
	time.AfterFunc(10*packetTime, stop) // for the last packets
	listening.Wait()
	for side, r := range heard {
		other, played := 1-side, time.Duration(sent[1-side])*packetTime
		c.Say("the "+names[side]+" hears", fmt.Sprintf("%.0f Hz for %v in %v; the %s played %.0f Hz for %v in %v",
			r.Hertz, r.Length.Round(time.Millisecond), c.Phones[side].Codec.Name, names[other], pitches[other], played, c.Phones[other].Codec.Name))
		if r.Length < played*9/10 || math.Abs(r.Hertz/pitches[other]-1) > 0.03 {
			failures[side] = errors.Join(failures[side], fmt.Errorf("the %s did not hear the %s", names[side], names[other]))
		}
	}
	for len(c.Client.Heard) > 0 {
		m := <-c.Client.Heard
		c.Say("the server sent", dict.Standard().Command(m.Header).Name)
	}
	return errors.Join(failures[:]...)
}
