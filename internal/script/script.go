// Package script reads Diameter requests that are written in YAML.
package script

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// A Request is one of a file.
type Request struct {
	diameter.Message
	// Expect is the result code that it should get, or zero for any success.
	Expect uint32
	// given has the AVPs that the file names, even to leave them out.
	given   map[diameter.Key]bool
	grammar *diameter.CommandDefinition
}

type heading struct {
	Application config.Application `json:"application" need:"true"`
	Request     string             `json:"request" need:"true"`
	Flags       string             `json:"flags"`
	Expect      uint32             `json:"expect"`
}

type reader struct {
	*yamlfile.File
	dict   *diameter.Dictionary
	byName map[string]*diameter.AVPDefinition
	size   int
}

// Parse reads a request, or a list of them. The name is used in errors.
func Parse(name string, data []byte, d *diameter.Dictionary) (requests []Request, err error) {
	file, err := yamlfile.Parse(name, data)
	if err != nil {
		return nil, err
	}
	r := &reader{File: file, dict: d, byName: map[string]*diameter.AVPDefinition{}}
	for _, def := range d.AVPs() {
		r.byName[def.Name] = def
	}
	for _, node := range file.Root.Elements() {
		requests = append(requests, r.request(node))
	}
	if len(requests) == 0 {
		file.Problemf(nil, "there is no request; one has application:, request: and avps:")
	}
	return requests, file.Err()
}

func (r *reader) request(node *yamlfile.Node) (request Request) {
	var h heading
	rest, avps := *node, &yamlfile.Node{}
	if i := slices.IndexFunc(node.Keys, func(key *yamlfile.Node) bool { return key.Text == "avps" }); i >= 0 {
		avps, rest.Keys, rest.Items = node.Items[i], slices.Delete(slices.Clone(node.Keys), i, i+1), slices.Delete(slices.Clone(node.Items), i, i+1)
	}
	if r.Decode(&rest, &h); h.Request == "" {
		if r.Err() == nil { // an empty item or an empty name is no mistake to Decode
			r.Problemf(node, "this request is empty or has no name; fill it in or remove it")
		}
		return request
	}
	request = Request{Expect: h.Expect, given: map[diameter.Key]bool{}}
	request.Header, request.grammar = r.header(node, h)
	request.Body = r.group(avps, request.given)
	return request
}

func (r *reader) header(node *yamlfile.Node, h heading) (diameter.Header, *diameter.CommandDefinition) {
	header := diameter.Header{Application: diameter.ApplicationID(h.Application), Flags: diameter.FlagRequest | diameter.FlagProxiable}
	known := map[string]diameter.Header{}
	for _, def := range r.dict.Commands() {
		own := def.Header
		if own.Application = header.Application; own.IsRequest() && r.dict.Command(own) == def {
			known[def.Name] = own
		}
	}
	if code, err := strconv.ParseUint(h.Request, 10, 24); err == nil {
		header.Command = diameter.Command(code)
	} else if named, ok := known[strings.ToUpper(h.Request)]; ok {
		header = named
	} else {
		r.Problemf(node.At("request"), "request: that application has no %q; %s, or write its code", h.Request, yamlfile.Suggest(h.Request, maps.Keys(known)))
	}
	if h.Flags != "" {
		flagged, err := r.dict.FromJSON(fmt.Appendf(nil, `{"flags": %q}`, "R"+h.Flags))
		if header.Flags = flagged.Flags; err != nil {
			r.Problemf(node.At("flags"), "flags: write some of R, P, E and T")
		}
	}
	return header, r.dict.Command(header)
}

// avpKey is a name, or a code with its vendor, and perhaps flags: "Rating-Group", "10415:9999 [VM]".
var avpKey = regexp.MustCompile(`^(?:(?:(\d+):)?(\d+)|(\S+?))(?: ?\[([VMP]*)\])?$`)

// element is one AVP in the dictionary's JSON form.
type element struct {
	Code   uint32            `json:"code"`
	Vendor diameter.VendorID `json:"vendor"`
	Flags  *string           `json:"flags,omitempty"`
	Value  *string           `json:"value,omitempty"`
	Hex    *string           `json:"hex,omitempty"`
}

func (r *reader) group(node *yamlfile.Node, given map[diameter.Key]bool) (g diameter.Group) {
	if node.Shape != yamlfile.Mapping && node.Shape != yamlfile.Null {
		r.Problemf(node, "AVPs are a mapping, as in {User-Name: alice}; one that is repeated has a list as its value")
		return ""
	}
	for i, name := range node.Keys {
		e, def, ok := r.key(name)
		given[diameter.NewKey(e.Vendor, e.Code)] = true
		values := node.Items[i].Elements()
		if node.Items[i].Shape == yamlfile.Null && def != nil && def.Type == diameter.TypeGrouped { // an empty one, as Requested-Service-Unit often is
			values = node.Items[i : i+1]
		}
		for _, value := range values {
			if ok && r.size <= diameter.MaxLength/16 {
				g += r.avp(name.Text, e, def, value)
			}
		}
	}
	return g
}

func (r *reader) key(name *yamlfile.Node) (e element, def *diameter.AVPDefinition, ok bool) {
	parts := avpKey.FindStringSubmatch(name.Text)
	if parts == nil {
		parts = []string{"", "", "", name.Text, ""}
	}
	vendor, badVendor := strconv.ParseUint(cmp.Or(parts[1], "0"), 10, 32)
	code, badCode := strconv.ParseUint(parts[2], 10, 32)
	key := diameter.NewKey(diameter.VendorID(vendor), uint32(code))
	if named := r.byName[parts[3]]; named != nil {
		key = named.Key
	} else if badVendor != nil || badCode != nil {
		r.Problemf(name, "there is no AVP %q; %s, or write its vendor and code as in \"10415:1016\"", name.Text, yamlfile.Suggest(parts[3], maps.Keys(r.byName)))
		return e, nil, false
	}
	if e = (element{Code: key.Code(), Vendor: key.Vendor()}); strings.HasSuffix(name.Text, "]") {
		e.Flags = &parts[4]
	}
	return e, r.dict.AVP(key), true
}

func (r *reader) avp(name string, e element, def *diameter.AVPDefinition, value *yamlfile.Node) diameter.Group {
	digits, isHex := strings.CutPrefix(value.Text, "0x")
	switch {
	case isHex && (def == nil || def.Type == diameter.TypeOctetString || def.Type == diameter.TypeGrouped):
		e.Hex = &digits
	case def == nil && value.Shape == yamlfile.Scalar:
		e.Hex = new(fmt.Sprintf("%x", value.Text))
	case def == nil, def.Type == diameter.TypeGrouped:
		e.Hex = new(fmt.Sprintf("%x", string(r.group(value, map[diameter.Key]bool{}))))
	case value.Shape != yamlfile.Scalar:
		r.Problemf(value, "%s takes a single value, of type %s", name, def.Type)
		return ""
	default:
		e.Value = new(valueOf(def, value.Text))
	}
	text, _ := json.Marshal(e) // it is all text and numbers
	m, err := r.dict.FromJSON(fmt.Appendf(nil, `{"flags": "", "avps": [%s]}`, text))
	switch r.size += len(m.Body); {
	case r.size > diameter.MaxLength/16:
		r.Problemf(value, "the requests are too long")
	case err != nil && def != nil && len(def.Values) > 0:
		var names []string
		for _, v := range def.Values {
			names = append(names, v.Name)
		}
		r.Problemf(value, "%s has no value %q; %s, or write its number", name, value.Text, yamlfile.Suggest(value.Text, slices.Values(names)))
	case err != nil && def != nil && e.Value != nil:
		r.Problemf(value, "%s: %q is not of type %s", name, value.Text, def.Type)
	case err != nil:
		r.Problemf(value, "%v", err)
	}
	return m.Body
}

// specWords are what the specs' names of values have beyond the dictionary's, as in INITIAL_REQUEST.
var specWords = regexp.MustCompile(`^(END_USER|DIAMETER)_|_(REQUEST|RECORD)$`)

// valueOf takes the name of an enumerated value in any case, and as the spec has it.
func valueOf(def *diameter.AVPDefinition, text string) string {
	fold := func(name string) string {
		return specWords.ReplaceAllString(strings.ToUpper(strings.ReplaceAll(name, "-", "_")), "")
	}
	for _, v := range def.Values {
		if fold(v.Name) == fold(text) {
			return v.Name
		}
	}
	return text
}

// Route is what a sender knows, and a file need not say.
type Route struct{ Session, Host, Realm, ServerRealm string }

// Complete adds those of the routing AVPs that the file does not name. Session-Id goes first.
func (r *Request) Complete(route Route) diameter.Message {
	var e diameter.Encoder
	wants := func(key diameter.Key) bool {
		return !r.given[key] && (r.grammar == nil && key != avp.KeyAcctApplicationID ||
			r.grammar != nil && slices.ContainsFunc(r.grammar.Members, func(m diameter.Member) bool { return m.AVP.Key == key }))
	}
	var rest []diameter.AVP
	for a := range r.Body.All() {
		if a.Key == avp.KeySessionID {
			e.Octets(a.Key, a.Flags, a.Data)
		} else {
			rest = append(rest, a)
		}
	}
	for i, key := range [...]diameter.Key{avp.KeySessionID, avp.KeyOriginHost, avp.KeyOriginRealm, avp.KeyDestinationRealm} {
		if wants(key) {
			e.Octets(key, diameter.FlagMandatory, [...]string{route.Session, route.Host, route.Realm, route.ServerRealm}[i])
		}
	}
	for _, key := range [...]diameter.Key{avp.KeyAuthApplicationID, avp.KeyAcctApplicationID} {
		if wants(key) {
			e.Uint32(key, diameter.FlagMandatory, uint32(r.Application))
		}
	}
	e.AVPs(rest)
	return diameter.Message{Header: r.Header, Body: diameter.Group(e.Bytes())}
}

// IsMet reports whether a result is the one that the file expects.
func (r *Request) IsMet(result diameter.Result) bool {
	return r.Expect == 0 && result.IsSuccess() || r.Expect != 0 && r.Expect == result.Code()
}
