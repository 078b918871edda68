package edge

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
)

// A Service serves one command both to peers and to the roles in this process,
// so that a role need not know where its neighbour is. It must not wait, and
// answers once.
type Service func(Call)

// A Call is a request to a [Service].
type Call struct {
	Caller
	Message diameter.Message
	// Decode is false if it has answered with the fault.
	Decode func(peer.Decodable) bool
	Answer func(diameter.Typed)
	Fail   func(error)
}

type serviceKey struct {
	application diameter.ApplicationID
	command     diameter.Command
}

// Offer makes a service available in this process, and returns its handler for peers.
func (e *Edge) Offer(application diameter.ApplicationID, command diameter.Command, serve Service) peer.Handler {
	if e.services == nil {
		e.services = map[serviceKey]Service{}
	}
	e.services[serviceKey{application, command}] = serve
	return func(r *peer.Request) {
		from := Origin{Session: avp.Text(r.Body, avp.KeySessionID), Host: avp.Text(r.Body, avp.KeyOriginHost), Realm: avp.Text(r.Body, avp.KeyOriginRealm)}
		from.StateID.Value = avp.Uint32(r.Body, avp.KeyOriginStateID)
		if from.StateID.Present = from.StateID.Value != 0; avp.Text(r.Body, avp.KeyRouteRecord) != "" {
			from.RouteRecord = []string{""}
		}
		if caller, ok := e.Caller(r, from); ok {
			serve(Call{Caller: caller, Message: r.Message, Decode: r.Decode, Answer: r.Answer, Fail: r.Fail})
		}
	}
}

// callLocal hands a request to a service in this process.
func (e *Edge) callLocal(m diameter.Message) peer.Pending {
	serve := e.services[serviceKey{m.Application, m.Command}]
	if serve == nil {
		return func(context.Context) (diameter.Message, error) {
			return diameter.Message{}, errors.New("this process does not have that role")
		}
	}
	answers, observe := make(chan diameter.Message, 1), func(diameter.Message) {}
	if e.OnLocal != nil {
		observe = e.OnLocal(m)
	}
	reply := func(answer diameter.Message) {
		observe(answer)
		answers <- answer
	}
	fail := func(err error) {
		fault, ok := errors.AsType[*diameter.Error](err)
		if !ok {
			fault = &diameter.Error{Result: avp.ResultUnableToComply, Reason: err.Error()}
		}
		reply(diameter.Message{Header: m.Answer(), Body: refusal(fault)})
	}
	serve(Call{
		Caller: Caller{Client: Client{Host: e.Host, Realm: e.Realm, Via: e.Host}, Rule: new(config.Peer)}, Message: m,
		Decode: func(into peer.Decodable) bool {
			err := into.Decode(m, dict.Standard())
			if err != nil {
				fail(err)
			}
			return err == nil
		},
		Answer: func(answer diameter.Typed) {
			reply(diameter.Message{Header: m.Answer(), Body: diameter.NewMessage(answer).Body})
		},
		Fail: fail,
	})
	return func(ctx context.Context) (diameter.Message, error) {
		select {
		case answer := <-answers:
			return answer, nil
		case <-ctx.Done():
			return diameter.Message{}, ctx.Err()
		}
	}
}

func refusal(fault *diameter.Error) diameter.Group {
	var e diameter.Encoder
	if code, experimental := Result(fault.Result); code.Present {
		e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, code.Value)
	} else {
		experimental.Value.EncodeAVP(&e)
	}
	e.Octets(avp.KeyErrorMessage, 0, fault.Reason)
	return diameter.Group(e.Bytes())
}

// NeedRole refuses a caller to which the config gives another role.
func (e *Edge) NeedRole(c Caller, role string) *diameter.Error {
	if own := e.Own(c).Role; own != "" && own != role && !strings.EqualFold(c.Via, e.Host) {
		return diameter.Errorf(avp.ResultAuthorizationRejected, "this request is for a peer of role %s, and not %s", role, own)
	}
	return nil
}

// Result returns the one of an answer's two AVPs that carries a result.
func Result(r diameter.Result) (code diameter.Optional[uint32], experimental diameter.Optional[avp.ExperimentalResult]) {
	if r.Vendor() == 0 {
		return diameter.Some(r.Code()), experimental
	}
	return code, diameter.Some(avp.ExperimentalResult{VendorID: uint32(r.Vendor()), ExperimentalResultCode: r.Code()})
}

// Given is a text that is left out if it is empty.
func Given(text string) diameter.Optional[string] {
	return diameter.Optional[string]{Value: text, Present: text != ""}
}

// Neighbour returns a node that the config or the catalog names, as a destination. Its
// realm is the one that it gave on connecting, or else its name's domain.
func (e *Edge) Neighbour(host string) Client {
	if strings.EqualFold(host, config.Local) || strings.EqualFold(host, e.Host) {
		return Client{Host: e.Host, Realm: e.Realm, Via: e.Host}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if met, ok := e.met[strings.ToLower(host)]; ok {
		return met
	}
	if _, domain, ok := strings.Cut(host, "."); ok {
		return Client{Host: host, Realm: domain, Via: host}
	}
	return Client{Host: host, Realm: e.Realm, Via: host}
}

// Ask sends a request to a neighbour, and waits that long for its answer.
func (e *Edge) Ask(ctx context.Context, to Client, request diameter.Typed, patience time.Duration) (diameter.Message, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	answer, err := e.Exchange(ctx, diameter.NewMessage(request), to.Via)
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("no answer came in %v", patience)
	}
	return answer, err
}

// ReleasePatience is how long a neighbour is asked to free something. What it
// holds for us would otherwise stay for good.
const ReleasePatience = 90 * 24 * time.Hour
