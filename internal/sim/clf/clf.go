// Package clf plays a CLF on e4: it pushes access profiles to a RACF and answers
// its pulls. It can also look an address up on e2, as an AF does.
package clf

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/nass"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/sim"
)

// ScriptHelp lists what [CLF.Run] understands.
const ScriptHelp = `  attach ADDRESS LINE [OPTION…]   push an access profile; LINE is the Logical-Access-ID
  know ADDRESS LINE [OPTION…]     keep one for the RACF to pull
  release ADDRESS
  lookup ADDRESS                  ask on e2, as an AF
  wait TIME                       such as 30s
  quit

Options:
  user=NAME  realm=ADDRESS-REALM
  qos=MEDIA:UP:DOWN[:APPLICATION]   rates in kbit/s, as in qos=audio:128:128
  gate=RULE                         with + for a space, as in gate=permit+in+17+from+assigned+to+any+5060`

// A CLF is connected to one RACF.
type CLF struct {
	client *sim.Client
	server peer.Rule
	realm  string // the server's
	say    func(string)

	mu       sync.Mutex
	profiles map[netip.Prefix]nass.UDA
}

// Connect returns once the capabilities are exchanged. Say is told of each exchange.
func Connect(ctx context.Context, config peer.Config, serverRealm string, say func(string)) (c *CLF, err error) {
	c = &CLF{server: config.Rules[0], realm: serverRealm, say: say, profiles: map[netip.Prefix]nass.UDA{}}
	ready := make(chan struct{})
	defer close(ready)
	config.Applications = []peer.Application{{ID: nass.Application, Vendor: avp.VendorETSI, Handlers: map[diameter.Command]peer.Handler{
		nass.CommandUD: func(r *peer.Request) { <-ready; c.udr(r) },
	}}}
	c.client, err = sim.Connect(ctx, config)
	return c, err
}

// Close disconnects in order.
func (c *CLF) Close() { c.client.Close() }

func (c *CLF) udr(r *peer.Request) {
	var udr nass.UDR
	if !r.Decode(&udr) {
		return
	}
	address := &udr.GloballyUniqueAddress.Value
	at := racf.LocationOf(address.FramedIPAddress, address.FramedIPv6Prefix, "")
	c.mu.Lock()
	defer c.mu.Unlock()
	for prefix, uda := range c.profiles {
		if prefix.Overlaps(at.IPv4) || prefix.Overlaps(at.IPv6) || !udr.GloballyUniqueAddress.Present && uda.UserName == udr.UserName {
			uda.SessionID, uda.VendorSpecificApplicationID, uda.AuthSessionState = udr.SessionID, diameter.Some(nass.ApplicationID()), diameter.Some(avp.AuthSessionStateNoStateMaintained)
			uda.OriginHost, uda.OriginRealm, uda.ResultCode = c.client.Host, c.client.Realm(), diameter.Some(avp.ResultSuccess.Code())
			c.say(fmt.Sprintf("the RACF pulls %v", catalog.Address{Prefix: prefix}))
			r.Answer(&uda)
			return
		}
	}
	r.Fail(diameter.Errorf(avp.ResultErrorUserUnknown, "nobody is attached there"))
}

// Run carries out one command.
func (c *CLF) Run(ctx context.Context, words []string) error {
	least, known := map[string]int{"attach": 3, "know": 3, "release": 2, "lookup": 2, "wait": 2}[words[0]]
	if !known || len(words) < least {
		return errors.New("the commands are\n" + ScriptHelp)
	}
	if words[0] == "wait" {
		pause, err := time.ParseDuration(words[1])
		edge.Await(ctx, nil, pause)
		return err
	}
	var address catalog.Address
	if err := address.UnmarshalText([]byte(words[1])); err != nil {
		return err
	}
	p, err := profileOf(address.Prefix, words[least:])
	if err != nil {
		return err
	}
	if words[0] == "lookup" {
		return c.send(ctx, words[:2], &nass.UDR{
			SessionID: c.client.NewSession(), VendorSpecificApplicationID: diameter.Some(nass.ApplicationID()), AuthSessionState: diameter.Some(avp.AuthSessionStateNoStateMaintained),
			OriginHost: c.client.Host, OriginRealm: c.client.Realm(), DestinationRealm: c.realm, GloballyUniqueAddress: p.GloballyUniqueAddress,
		})
	}
	c.mu.Lock()
	if delete(c.profiles, address.Prefix); words[0] == "release" {
		p.IPConnectivityStatus = diameter.Some(avp.IPConnectivityStatusLost)
	} else {
		p.LogicalAccessID = diameter.Some(words[2])
		c.profiles[address.Prefix] = p
	}
	c.mu.Unlock()
	if words[0] == "know" {
		return nil
	}
	return c.send(ctx, words[:2], &nass.PNR{
		SessionID: c.client.NewSession(), VendorSpecificApplicationID: diameter.Some(nass.ApplicationID()), AuthSessionState: diameter.Some(avp.AuthSessionStateNoStateMaintained),
		OriginHost: c.client.Host, OriginRealm: c.client.Realm(), DestinationHost: diameter.Some(c.server.Host), DestinationRealm: c.realm,
		GloballyUniqueAddress: p.GloballyUniqueAddress, UserName: p.UserName, LogicalAccessID: p.LogicalAccessID, IPConnectivityStatus: p.IPConnectivityStatus,
		QoSProfileDescription: p.QoSProfileDescription, InitialGateSettingDescription: p.InitialGateSettingDescription,
	})
}

func (c *CLF) send(ctx context.Context, command []string, request diameter.Typed) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	answer, err := c.client.Send(ctx, request)
	if err != nil {
		return err
	}
	if !avp.ResultOf(answer).IsSuccess() {
		return errors.New(edge.Verdict(answer))
	}
	parts := []string{strings.Join(command, " ") + ": " + edge.Verdict(answer)}
	for _, key := range []diameter.Key{avp.KeyUserName, avp.KeyLogicalAccessID} {
		if value := avp.Text(answer.Body, key); value != "" {
			parts = append(parts, fmt.Sprintf("%s %q", dict.Standard().Name(key), value))
		}
	}
	c.say(strings.Join(parts, ", "))
	return nil
}

func profileOf(address netip.Prefix, options []string) (p nass.UDA, err error) {
	at := racf.Location{IPv6: address}
	if address.Addr().Is4() {
		at = racf.Location{IPv4: address}
	}
	for _, option := range options {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "user":
			p.UserName = diameter.Some(value)
		case "realm":
			at.Realm = value
		case "gate":
			gates := &p.InitialGateSettingDescription
			gates.Present, gates.Value.NASFilterRule = true, append(gates.Value.NASFilterRule, strings.ReplaceAll(value, "+", " "))
		case "qos":
			qos, err := qosOf(strings.Split(value, ":"))
			if err != nil {
				return p, fmt.Errorf("%s: %w", option, err)
			}
			p.QoSProfileDescription = append(p.QoSProfileDescription, qos)
		default:
			return p, fmt.Errorf("%q is not an option; there are user=, realm=, qos= and gate=", option)
		}
	}
	p.GloballyUniqueAddress = at.AVP()
	return p, nil
}

func qosOf(parts []string) (qos avp.QoSProfileDescription, err error) {
	var kind catalog.Media
	if len(parts) < 3 {
		return qos, errors.New("write it as audio:128:128")
	}
	up, badUp := strconv.ParseUint(parts[1], 10, 32)
	down, badDown := strconv.ParseUint(parts[2], 10, 32)
	qos = avp.QoSProfileDescription{
		MediaType: []avp.MediaType{avp.MediaTypeOther}, ApplicationClassID: parts[3:],
		MaximumAllowedBandwidthUL: diameter.Some(uint32(up)), MaximumAllowedBandwidthDL: diameter.Some(uint32(down)),
	}
	err = errors.Join(kind.ParseText(parts[0]), badUp, badDown)
	for known := range avp.MediaTypeMessage + 1 {
		if catalog.MediaOf(known) == kind {
			qos.MediaType[0] = known
		}
	}
	return qos, err
}
