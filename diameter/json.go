package diameter

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
)

type jsonMessage struct {
	Name        string        `json:"name,omitempty"`
	Command     Command       `json:"command"`
	Application ApplicationID `json:"application"`
	Flags       *string       `json:"flags"`
	HopByHop    uint32        `json:"hop_by_hop"`
	EndToEnd    uint32        `json:"end_to_end"`
	AVPs        []jsonAVP     `json:"avps"`
}

type jsonAVP struct {
	Name   string          `json:"name,omitempty"`
	Code   uint32          `json:"code,omitempty"`
	Vendor VendorID        `json:"vendor,omitempty"`
	Flags  *string         `json:"flags,omitempty"`
	Value  json.RawMessage `json:"value,omitempty"`
	Hex    *string         `json:"hex,omitempty"`
	AVPs   []jsonAVP       `json:"avps,omitempty"`
}

// ToJSON converts a message to JSON from which [Dictionary.FromJSON] gets the
// same bytes back. An AVP has a "name", or else a "code" and "vendor"; "flags"
// where they are not the dictionary's; and a "value", nested "avps", or "hex"
// where neither would be exact.
func (d *Dictionary) ToJSON(m Message) ([]byte, error) {
	if err := m.Body.check(); err != nil {
		return nil, err
	}
	j := jsonMessage{
		Command: m.Command, Application: m.Application, Flags: new(m.Flags.String()),
		HopByHop: m.HopByHop, EndToEnd: m.EndToEnd, AVPs: d.groupToJSON(m.Body, 1),
	}
	if def := d.Command(m.Header); def != nil {
		j.Name = def.Name
	}
	return json.Marshal(j)
}

func (d *Dictionary) groupToJSON(g Group, depth int) []jsonAVP {
	list := []jsonAVP{}
	for a := range g.All() {
		var j jsonAVP
		def := d.avps[a.Key]
		if def == nil {
			j.Code, j.Vendor = a.Key.Code(), a.Key.Vendor()
		} else {
			j.Name = def.Name
		}
		if def == nil || a.Flags != def.Flags {
			j.Flags = new(a.Flags.String())
		}
		if def == nil || !d.dataToJSON(&j, def, a, depth) {
			j.Hex = new(hex.EncodeToString([]byte(a.Data)))
		}
		list = append(list, j)
	}
	return list
}

// dataToJSON fills in the value or the members, if they give the data exactly.
func (d *Dictionary) dataToJSON(j *jsonAVP, def *AVPDefinition, a AVP, depth int) bool {
	if def.Type == TypeGrouped {
		var members []AVP
		for member := range Group(a.Data).All() {
			members = append(members, member)
		}
		if depth > MaxNesting || NewGroup(members...) != Group(a.Data) {
			return false
		}
		j.AVPs = d.groupToJSON(Group(a.Data), depth+1)
		return true
	}
	text, isNumber, ok := def.spell(a)
	if data, err := def.unspell(text); !ok || err != nil || data != a.Data {
		return false
	}
	if isNumber {
		j.Value = json.RawMessage(text)
		return true
	}
	quoted, err := json.Marshal(text)
	j.Value = quoted
	return err == nil
}

// FromJSON reads the form that [Dictionary.ToJSON] writes. For a command that
// the dictionary knows, "name" and "application" are enough of a header.
func (d *Dictionary) FromJSON(data []byte) (Message, error) {
	if len(data) > MaxLength {
		return Message{}, fmt.Errorf("the JSON is longer than %d octets", MaxLength)
	}
	var j jsonMessage
	in := json.NewDecoder(bytes.NewReader(data))
	in.DisallowUnknownFields()
	if err := in.Decode(&j); err != nil {
		return Message{}, err
	}
	h, err := d.headerFromJSON(j)
	if err != nil {
		return Message{}, err
	}
	body, err := d.groupFromJSON(j.AVPs, 1)
	return Message{Header: h, Body: body}, err
}

func (d *Dictionary) headerFromJSON(j jsonMessage) (Header, error) {
	h := Header{Command: j.Command, Application: j.Application, HopByHop: j.HopByHop, EndToEnd: j.EndToEnd}
	named := false
	for _, def := range d.commands {
		if def.Name == j.Name && def.Header.Application == j.Application {
			h.Command, h.Flags, named = def.Header.Command, def.Header.Flags, true
		}
	}
	if j.Command > MaxLength || !named && j.Flags == nil {
		return h, fmt.Errorf(`application %d has no command named %q; give its "command" code and "flags"`, j.Application, j.Name)
	}
	if j.Flags != nil {
		bits, ok := parseFlags(*j.Flags, commandFlagLetters)
		if !ok {
			return h, fmt.Errorf("flags %q are not among R, P, E and T", *j.Flags)
		}
		h.Flags = Flags(bits)
	}
	return h, nil
}

func (d *Dictionary) groupFromJSON(list []jsonAVP, depth int) (Group, error) {
	var e Encoder
	for _, j := range list {
		key := NewKey(j.Vendor, j.Code)
		if j.Name != "" {
			def := d.byName[j.Name]
			if def == nil {
				return "", fmt.Errorf("there is no AVP named %q", j.Name)
			}
			key = def.Key
		}
		flags := d.Example(key).Flags
		if j.Flags != nil {
			bits, ok := parseFlags(*j.Flags, avpFlagLetters)
			if !ok {
				return "", fmt.Errorf("%s: flags %q are not among V, M and P", d.Name(key), *j.Flags)
			}
			flags = AVPFlags(bits)
		}
		data, err := d.dataFromJSON(d.avps[key], j, depth)
		if err == nil && len(e.buf)+padded(len(data))+vendorAVPHeaderLength > MaxLength-HeaderLength {
			err = errors.New("the message is too long")
		}
		if err != nil {
			return "", fmt.Errorf("%s: %w", d.Name(key), err)
		}
		e.Octets(key, flags, data)
	}
	return Group(e.Bytes()), nil
}

func (d *Dictionary) dataFromJSON(def *AVPDefinition, j jsonAVP, depth int) (string, error) {
	switch {
	case j.Hex != nil:
		data, err := hex.DecodeString(*j.Hex)
		return string(data), err
	case j.Value == nil && (def == nil || def.Type == TypeGrouped):
		if depth > MaxNesting {
			return "", fmt.Errorf("nested more than %d deep", MaxNesting)
		}
		members, err := d.groupFromJSON(j.AVPs, depth+1)
		return string(members), err
	case def == nil || def.Type == TypeGrouped:
		return "", errors.New(`give "hex" or "avps" instead of a "value"`)
	case j.Value == nil:
		return "", errors.New(`a "value" or "hex" is needed`)
	}
	var text string
	if json.Unmarshal(j.Value, &text) != nil {
		var number json.Number
		if json.Unmarshal(j.Value, &number) != nil {
			return "", errors.New("a value is a string or a number")
		}
		text = number.String()
	}
	return def.unspell(text)
}
