package catalog

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
)

const everyField = `{"name":"ann","plan":"home","link":"dslam","line":{"up":0,"down":8000000},"ip":"192.0.2.7","extra_ips":["2001:db8::/56","10.0.0.0/8"],
"address_realm":"blue","port":"ge-1","circuit_id":"c","router":"BNG","suspended":true,"imsi":"1","msisdn":"2","uri":"sip:a@b","nai":"a@b","packages":["x","y"],
"account":"family","opening_balance":"0.00","credit_limit":"1.50","bundles":[{"name":"b","unit":"octets","units":5,"rating_groups":[0,7],
"expires":"2030-01-02T03:04:05.5+02:00","renew":"monthly","renew_day":3,"time_zone":"Europe/Paris"}]}`

func mustDecode(t testing.TB, value string) *Subscriber {
	t.Helper()
	entry, err := decode(Subscribers, value)
	s, ok := entry.(*Subscriber)
	if err != nil || !ok {
		t.Fatal(err)
	}
	return s
}

// A field that is added to a subscriber fails this until it is in everyField, and then until it is packed.
func TestASubscriberIsPackedWhole(t *testing.T) {
	s := mustDecode(t, everyField)
	for _, whole := range []reflect.Value{reflect.ValueOf(*s), reflect.ValueOf(s.Terms), reflect.ValueOf(s.Bundles[0])} {
		for field, value := range whole.Fields() {
			if value.IsZero() {
				t.Errorf("%s is not tried", field.Name)
			}
		}
	}
	want, _ := json.Marshal(s)
	if got, err := json.Marshal(mustDecode(t, string(s.pack()))); err != nil || string(got) != string(want) {
		t.Errorf("it came back as\n%s; want\n%s: %v", got, want, err)
	}
}

// A record that loads is packed the same again, also before a field of a later release.
func FuzzStoredSubscribers(f *testing.F) {
	f.Add(everyField)
	f.Add(string(mustDecode(f, everyField).pack()))
	f.Fuzz(func(t *testing.T, value string) {
		loaded, err := loadSubscriber(value, new(unpacked))
		if err != nil {
			return
		}
		want := loaded.unpack(new(unpacked)).pack()
		if again, err := loadSubscriber(string(want)+"\xc2\x02\x05later", new(unpacked)); err != nil || again.unpack(new(unpacked)).pack() != want {
			t.Fatalf("%q loads as %q: %v", want, again, err)
		}
	})
}

// There are more than a page holds, and than are kept unpacked.
func TestEveryoneIsFoundInALargeRegister(t *testing.T) {
	const size = 3 * pageLength
	var file strings.Builder
	file.WriteString("subscribers:\n")
	for i := range size {
		fmt.Fprintf(&file, "- {name: u%d, imsi: '%[1]d', port: p%d, circuit_id: c%[1]d, router: r%[3]d}\n", i, i/2, i%2)
	}
	first, err := new(Catalog).Apply("f.yaml", []byte(file.String()), false)
	if err != nil {
		t.Fatal(err)
	}
	second, err := first.Next.Amend("u2000", Amendment{Suspended: new(true)})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []*Catalog{first.Next, second.Next} {
		for i := range size {
			s := c.Subscriber(fmt.Sprint("u", i))
			onPort, _ := c.SubscriberOn(fmt.Sprint("R", i%2), fmt.Sprint("p", i/2))
			onCircuit, _ := c.SubscriberOnAny(fmt.Sprint("c", i))
			if _, sharers := c.SubscriberOnAny(fmt.Sprint("p", i/2)); s == nil || !s.Is(c.known(byIMSI, fmt.Sprint(i))) || !s.Is(onPort) || !s.Is(onCircuit) ||
				sharers != 2 || s.Suspended != (c == second.Next && i == 2000) {
				t.Fatalf("version %d has u%d as %+v, %+v and %+v, with %d on its port", c.Version, i, s, onPort, onCircuit, sharers)
			}
		}
	}
}
