package peer

import (
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// maxReason bounds Error-Message, which may quote what a peer sent.
const maxReason = 1024

// A Request is a message from a peer that awaits its answer.
type Request struct {
	diameter.Message
	// Peer is the last hop, which need not be the origin. It is nil for a first CER.
	Peer *Peer
	// Arrived is when it was read.
	Arrived time.Time
	// Subject is for a handler to say, before it answers, whom the request was
	// about. The node only passes it on to [Config.OnAnswer].
	Subject string

	node        *Node
	conn        *conn                  // nil if it was forwarded
	forward     func(diameter.Message) // takes the answer if it was forwarded
	answered    atomic.Bool
	application diameter.ApplicationID
	proxyInfo   []diameter.AVP
	weight      int
	offersDOIC  bool
	// The gate has counted it, or has refused it.
	admitted, shed bool
}

func (c *conn) newRequest(m diameter.Message, arrived time.Time) *Request {
	c.out.expect(weightOf(m))
	return &Request{Message: m, Peer: c.peer, Arrived: arrived, node: c.node, conn: c, application: m.Application, weight: weightOf(m)}
}

// ApplicationID returns the application by which the handler is found. It
// differs from the header's where that is 0.
func (r *Request) ApplicationID() diameter.ApplicationID { return r.application }

func (r *Request) dict() *diameter.Dictionary { return r.node.dictFor(r.Peer) }

var errPanicked = errors.New("the request met a fault in this node, whose log has the details")

// Serve runs a handler so that a panic costs only this request: it is logged,
// and the answer is DIAMETER_UNABLE_TO_COMPLY unless one has been given.
func (r *Request) Serve(handler Handler) {
	if !r.survives(handler) {
		r.survives(func(r *Request) { r.Fail(errPanicked) }) // an observer may panic at it too
	}
}

func (r *Request) survives(handler Handler) (returned bool) {
	defer func() {
		if cause := recover(); cause != nil {
			r.log(slog.LevelError, "panic in a request", fmt.Sprint(cause), slog.String("stack", string(debug.Stack())))
		}
	}()
	handler(r)
	return true
}

func (r *Request) log(level slog.Level, what, reason string, more ...slog.Attr) {
	if !r.Peer.logs() {
		return
	}
	r.node.config.Log.LogAttrs(r.node.life, level, what, append([]slog.Attr{
		slog.String("address", r.Passage().Remote.String()), slog.Uint64("application", uint64(r.Application)), slog.Uint64("command", uint64(r.Command)),
		slog.String("session", clip(avp.Text(r.Body, avp.KeySessionID))), slog.String("reason", clip(reason)),
	}, more...)...)
}

// Passage returns the request as [Config.OnMessage] was told of it. One that
// was forwarded has no local address.
func (r *Request) Passage() Passage {
	if r.conn == nil {
		return Passage{Message: r.Message, Host: r.Peer.Host, Remote: r.Peer.Address}
	}
	p := Passage{Message: r.Message, Local: r.conn.local, Remote: r.conn.remote}
	if r.Peer != nil {
		p.Host = r.Peer.Host
	}
	return p
}

// Decodable is a typed message that can be read.
type Decodable interface {
	Decode(diameter.Message, *diameter.Dictionary) error
}

// Decode reads the request into its typed form. If that fails it answers with
// the fault and returns false.
func (r *Request) Decode(into Decodable) bool {
	err := into.Decode(r.Message, r.dict())
	if err != nil {
		r.Reject(err)
	}
	return err == nil
}

// Answer sends the answer, without waiting for the socket. It supplies the
// header, the request's Proxy-Info (RFC 6733 §6.2) and any overload report.
// Only a request's first answer counts.
func (r *Request) Answer(answer diameter.Typed) { r.AnswerWith(answer.EncodeAVPs) }

// AnswerWith is [Request.Answer] for a function that appends the AVPs, and must not wait.
// A typed message that it encodes can stay on the stack.
func (r *Request) AnswerWith(encode func(*diameter.Encoder)) { r.send(r.Header.Answer(), encode) }

// Park takes a request out of its peer's backlog before it is answered. It is for one that waits for something
// that the peer's other requests do not need, so that those are not shed for it. The caller bounds how many do.
func (r *Request) Park() {
	if r.admitted {
		r.admitted = false
		r.conn.gate.leave(r.weight)
	}
}

func (r *Request) send(header diameter.Header, encode func(*diameter.Encoder)) {
	if r.answered.Swap(true) {
		return
	}
	encoded := false
	defer func() {
		if !encoded { // a panic leaves the request open, for Serve to answer
			r.answered.Store(false)
		}
	}()
	if r.conn == nil {
		var e diameter.Encoder
		encode(&e)
		encoded = true
		r.forward(diameter.Message{Header: header, Body: diameter.Group(e.Bytes())})
		return
	}
	config, answer := &r.node.config, diameter.Message{Header: header}
	r.Park()
	observe := config.OnAnswer
	if r.shed {
		observe = config.OnShed
	}
	r.conn.out.answer(r.weight, func(e *diameter.Encoder) {
		start := e.BeginMessage(header)
		encode(e)
		e.AVPs(r.proxyInfo)
		if r.offersDOIC {
			r.conn.gate.report(time.Now()).encode(e)
		}
		if config.OwnOrigin || observe != nil || config.OnMessage != nil {
			var changed bool
			if answer.Body, changed = r.node.withOwnOrigin(diameter.Group(e.Bytes()[start+diameter.HeaderLength:])); changed {
				e.Truncate(start + diameter.HeaderLength)
				e.Group(answer.Body)
			}
		}
		e.EndMessage(start)
	}, func() {
		if encoded = true; observe != nil {
			observe(r, answer)
		}
		r.conn.observe(answer, true)
	})
	encoded = true
}

// Reject is [Request.Fail], and logs the fault.
func (r *Request) Reject(err error) {
	r.log(slog.LevelWarn, "request rejected", err.Error())
	r.Fail(err)
}

// Fail answers with the result, reason and AVPs of a [*diameter.Error]. Any
// other error is DIAMETER_UNABLE_TO_COMPLY.
func (r *Request) Fail(err error) {
	fault, ok := errors.AsType[*diameter.Error](err)
	if !ok {
		fault = &diameter.Error{Result: avp.ResultUnableToComply, Reason: err.Error()}
	}
	header := r.Header.Answer()
	if fault.Result.IsProtocolError() {
		header.Flags |= diameter.FlagError
	}
	config := &r.node.config
	r.send(header, func(e *diameter.Encoder) {
		if id, ok := r.Body.Find(avp.KeySessionID); ok {
			e.Octets(avp.KeySessionID, diameter.FlagMandatory, strings.ToValidUTF8(id.Data, "?"))
		}
		e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, config.Host)
		e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, config.Realm)
		if vendor := fault.Result.Vendor(); vendor != 0 {
			result := avp.ExperimentalResult{VendorID: uint32(vendor), ExperimentalResultCode: fault.Result.Code()}
			result.EncodeAVP(e)
		} else {
			e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, fault.Result.Code())
		}
		if !fault.Result.IsProtocolError() {
			r.echoRequired(e)
		}
		e.Octets(avp.KeyErrorMessage, 0, clip(fault.Reason))
		if fault.Failed != "" {
			e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(fault.Failed))
		}
	})
}

// echoRequired completes an answer without the E bit, which must keep to its
// command's grammar (RFC 6733 §7.2). What else a grammar requires repeats the request.
func (r *Request) echoRequired(e *diameter.Encoder) {
	dict := r.dict()
	grammar := dict.Command(diameter.Header{Command: r.Command, Application: r.application})
	if grammar == nil {
		return
	}
	for _, member := range grammar.Members {
		switch key := member.AVP.Key; {
		case key == avp.KeyAcctApplicationID: // optional in the base protocol, and mandatory in TS 32.273 table 6.1.1.2.2
			e.Uint32(key, member.AVP.Flags, uint32(r.application))
		case !member.Required, key == avp.KeySessionID, key == avp.KeyOriginHost, key == avp.KeyOriginRealm, key == avp.KeyResultCode:
		case key == avp.KeyAuthApplicationID:
			e.Uint32(key, member.AVP.Flags, uint32(r.application))
		default:
			example := dict.Example(key)
			if sent, ok := r.Body.Find(key); ok && (example.Data == "" || len(sent.Data) == len(example.Data)) {
				e.Octets(key, example.Flags, sent.Data)
			}
		}
	}
}

func clip(text string) string { return strings.ToValidUTF8(text[:min(len(text), maxReason)], "?") }
