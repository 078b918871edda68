package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/garbage"
	"github.com/tollgate/tollgate/internal/load"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

type loadFlags struct {
	caller
	load.Plan
	length                   time.Duration
	connections              uint8
	subscribers              uint32
	name, address, bandwidth string
}

func loadCommand() *cobra.Command {
	var f loadFlags
	cmd := &cobra.Command{
		Use: "load INTERFACE", Short: "Play sessions against any server at a set rate, and give latency percentiles", Args: wordsOf("load INTERFACE"), RunE: f.run,
		Long: "Play sessions of gq, rx, gx, ro or rf at a set rate, whether the server keeps up or not.\n" +
			"They are real: they take bandwidth, cost money and make records. Their subscribers are the catalog's first, unless --name is given.",
	}
	f.addFlags(cmd)
	flags := cmd.Flags()
	flags.Float64Var(&f.Rate, "rate", 100, "sessions a second, of two or three requests each")
	flags.DurationVar(&f.length, "duration", 10*time.Second, "for how long they start")
	flags.DurationVar(&f.Hold, "hold", 0, "how long each lasts")
	flags.Uint8Var(&f.connections, "connections", 1, "how many, each with a host of its own")
	flags.Uint32Var(&f.subscribers, "subscribers", 10_000, "how many take turns")
	flags.StringVar(&f.name, "name", "", "their User-Name, in which %d counts from 0")
	flags.StringVar(&f.address, "address", "", "with --name, the first one's IP `ADDRESS`; the others follow it")
	flags.StringVar(&f.bandwidth, "bandwidth", "64kbit/s", "of each call, both ways")
	flags.Uint32Var(&f.RatingGroup, "rating-group", 1, "on Ro")
	flags.Uint64Var(&f.Use, "use", 1, "how many units of each grant are reported as used")
	return withProgress(withJSON(cmd))
}

func (f *loadFlags) complete(cmd *cobra.Command, name string) (err error) {
	f.Interface, f.Patience = strings.TrimSuffix(strings.ToLower(name), "'"), f.patience
	if f.Interface == "gy" {
		f.Interface = "ro"
	}
	sessions := math.Ceil(f.Rate * f.length.Seconds())
	f.Bandwidth, err = admission.ParseRate(f.bandwidth)
	switch unknown := yamlfile.OneOf(f.Interface, load.Interfaces()...); {
	case unknown != nil:
		return unknown
	case err != nil || f.Bandwidth > math.MaxUint32:
		return fmt.Errorf("--bandwidth: %w", cmp.Or(err, errors.New("it is more than an AAR can ask for")))
	case !(f.Rate > 0 && sessions >= 1 && sessions <= math.MaxInt32) || f.connections == 0 || f.subscribers == 0 || f.patience <= 0:
		return errors.New("--rate, --duration, --timeout, --connections and --subscribers must be above zero, and make at most two billion sessions")
	}
	crowd, err := f.crowd(cmd, int(min(float64(f.subscribers), sessions)))
	if f.Interface == "rx" {
		crowd = slices.DeleteFunc(crowd, func(s load.Subscriber) bool { return !s.Address.IsValid() })
	}
	if err == nil && len(crowd) == 0 {
		err = errors.New("there is no subscriber to play; Rx needs ones with an ip in the catalog, or else --name and --address")
	}
	f.Sessions, f.Subscriber = int(sessions), func(i int) load.Subscriber { return crowd[i%len(crowd)] }
	return err
}

func (f *loadFlags) crowd(cmd *cobra.Command, size int) (crowd []load.Subscriber, err error) {
	if f.name != "" {
		address, err := netip.ParseAddr(f.address)
		if err != nil && f.address != "" {
			return nil, fmt.Errorf("--address: %q is not an IP address", f.address)
		}
		for i := range size {
			crowd, address = append(crowd, load.Subscriber{Name: strings.ReplaceAll(f.name, "%d", strconv.Itoa(i)), Address: address}), address.Next()
		}
		return crowd, nil
	}
	client, err := connect(cmd)
	if err != nil {
		return nil, fmt.Errorf("%w; or else give the subscribers with --name", err)
	}
	found, err := api.Collect(client.Subscribers(cmd.Context(), catalog.SubscriberQuery{Limit: min(size, 10000)}), size)
	for _, s := range found {
		crowd = append(crowd, load.Subscriber{Name: s.Name, Address: s.IP.Prefix.Addr()})
	}
	return crowd, err
}

func (f *loadFlags) run(cmd *cobra.Command, args []string) error {
	c, err := loadConfig(cmd)
	if err != nil {
		return err
	} else if err := f.complete(cmd, args[0]); err != nil {
		return err
	}
	clients := make([]*sim.Client, f.connections)
	for i := range clients {
		host := f.host
		if label, domain, dotted := strings.Cut(host, "."); i > 0 {
			host = fmt.Sprintf("%s-%d%s", label, i+1, map[bool]string{true: "." + domain}[dotted])
		}
		if clients[i], f.ServerRealm, err = f.dial(cmd, c, host, []diameter.ApplicationID{load.Application(f.Interface)}); err != nil {
			return err
		}
		defer clients[i].Close()
	}
	pacing, stop := context.WithCancel(cmd.Context())
	defer stop()
	go garbage.Pace(pacing) // our own collections would count as the server's latency
	run, done, bar := load.New(f.Plan), make(chan struct{}), newBar(cmd, f.Sessions+1)
	go func() {
		defer close(done)
		run.Play(cmd.Context(), clients...)
	}()
	for tick := time.Tick(250 * time.Millisecond); ; {
		select {
		case <-tick:
			r := run.Report()
			bar.Describe(fmt.Sprintf("%.0f answers/s, p99 %s, %d refused", float64(r.Answers)/r.Seconds, milliseconds(r.Latency.P99), r.Refused))
			_ = bar.Set(r.Sessions + r.Skipped) // a bar that cannot be drawn is no reason to stop
		case <-done:
			r := run.Report()
			_ = bar.Finish()
			if err := present(cmd, r, nil, func(out io.Writer) error { return printLoad(out, r) }); err != nil || r.Unanswered+r.Skipped == 0 {
				return err
			}
			return fmt.Errorf("%d requests got no answer, and %d sessions were skipped since %d were open", r.Unanswered, r.Skipped, load.MaxOpen)
		}
	}
}

func milliseconds(microseconds int64) string {
	return fmt.Sprintf("%.2f ms", float64(microseconds)/1000)
}

func printLoad(out io.Writer, r load.Report) error {
	l := r.Latency
	fmt.Fprintf(out, "%d sessions and %d answers in %.1f s: %.0f answers a second\n", r.Sessions, r.Answers, r.Seconds, float64(r.Answers)/r.Seconds)
	fmt.Fprintf(out, "latency: p50 %s, p90 %s, p99 %s, p99.9 %s, max %s\n\n", milliseconds(l.P50), milliseconds(l.P90), milliseconds(l.P99), milliseconds(l.P999), milliseconds(l.Max))
	t := newTable(out, "RESULT", "ANSWERS", "FIRST REASON")
	for _, result := range slices.Sorted(maps.Keys(r.Results)) {
		t.row(result, strconv.Itoa(r.Results[result]), r.Reasons[result])
	}
	return t.Flush()
}
