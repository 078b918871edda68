package peer

import (
	"errors"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
)

// dispatch finds the handler of a request, or rejects it.
func (n *Node) dispatch(r *Request, fault *diameter.Error) {
	misrouted := n.checkRouting(r)
	if fault != nil {
		r.Reject(fault)
		return
	}
	handler, err := n.handlerFor(r)
	switch {
	case err != nil:
		r.Reject(err)
	case misrouted != nil:
		r.Reject(misrouted)
	case isBase(r.Command): // a watchdog does not wait its turn
		handler(r)
	case r.conn.admits(r):
		r.conn.queue <- turn{request: r, handler: handler}
	default:
		r.shed = true
		r.Fail(errOverloaded)
	}
}

func isBase(c diameter.Command) bool {
	return c == base.CommandCE || c == base.CommandDW || c == base.CommandDP
}

// checkRouting decides whether the request is for this node (RFC 6733 §6.1.3,
// §6.1.4), and notes what its answer must carry.
func (n *Node) checkRouting(r *Request) error {
	var host, realm string
	looped := false
	for a := range r.Body.All() {
		switch a.Key {
		case avp.KeyDestinationHost:
			host = a.Data
		case avp.KeyDestinationRealm:
			realm = a.Data
		case avp.KeyRouteRecord:
			looped = looped || strings.EqualFold(a.Data, n.config.Host)
		case avp.KeyOCSupportedFeatures:
			r.offersDOIC = n.config.Sheddable != nil && !isBase(r.Command)
		case avp.KeyProxyInfo:
			if wellFormed(a, r.dict()) {
				r.proxyInfo = append(r.proxyInfo, a)
			}
		}
	}
	switch {
	case looped:
		return diameter.Errorf(avp.ResultLoopDetected, "the request has passed through %s before", n.config.Host)
	case host != "" && (isOurs(host, n.config.Host, n.config.Aliases) || n.config.Speaks != nil && n.config.Speaks(host)):
		return nil
	case host != "":
		return diameter.Errorf(avp.ResultUnableToDeliver, "this is %s, not %q, and it does not relay", n.config.Host, host)
	case realm != "" && !isOurs(realm, n.config.Realm, n.config.Realms):
		return diameter.Errorf(avp.ResultRealmNotServed, "this is realm %s, not %q", n.config.Realm, realm)
	}
	return nil
}

func wellFormed(a diameter.AVP, dict *diameter.Dictionary) bool {
	d := diameter.NewDecoder(diameter.NewGroup(a), dict.Lenient())
	d.Next()
	d.Extension()
	return d.Err() == nil
}

func isOurs(name, own string, patterns []string) bool {
	return strings.EqualFold(name, own) || slices.ContainsFunc(patterns, func(pattern string) bool { return Match(pattern, name) })
}

func (n *Node) handlerFor(r *Request) (Handler, error) {
	switch r.Command {
	case base.CommandCE:
		return r.conn.repeatCapabilities, nil
	case base.CommandDW:
		return n.answerWatchdog, nil
	case base.CommandDP:
		return r.conn.part, nil
	}
	r.application = applicationOf(r.Message)
	application := n.applications[r.application]
	switch {
	case application == nil && r.application != base.Application:
		return nil, diameter.Errorf(avp.ResultApplicationUnsupported, "application %d is not served here", r.application)
	case application == nil || application.Handlers[r.Command] == nil:
		return nil, diameter.Errorf(avp.ResultCommandUnsupported, "command %d of application %d is not served here", r.Command, r.application)
	case !r.Peer.Rule().allows(r.application):
		return nil, diameter.Errorf(avp.ResultApplicationUnsupported, "peer %s is not configured for application %d", r.Peer.Host, r.application)
	case n.isStopping():
		return refuseWhileStopping, nil
	}
	return application.Handlers[r.Command], nil
}

func applicationOf(m diameter.Message) diameter.ApplicationID {
	if m.Application == base.Application {
		// RFC 3588 was unclear, and some stacks send STR as application 0.
		return diameter.ApplicationID(avp.Uint32(m.Body, avp.KeyAuthApplicationID))
	}
	return m.Application
}

var errStopping = errors.New("the node is shutting down")

func (n *Node) isStopping() bool { return n.running.Err() != nil }

func refuseWhileStopping(r *Request) { r.Fail(diameter.Errorf(avp.ResultTooBusy, "%v", errStopping)) }

func (n *Node) watchdogRequest() diameter.Message {
	return n.newMessage(&base.DWR{OriginHost: n.config.Host, OriginRealm: n.config.Realm, OriginStateID: n.stateID()})
}

func (n *Node) answerWatchdog(r *Request) {
	if r.Decode(new(base.DWR)) {
		r.Answer(&base.DWA{ResultCode: avp.ResultSuccess.Code(), OriginHost: n.config.Host, OriginRealm: n.config.Realm, OriginStateID: n.stateID()})
	}
}
