package server

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/bmsc"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/cdf"
	"github.com/tollgate/tollgate/internal/cgf"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ga"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
)

// drainTime bounds the wait, at a shutdown, for what is on its way to a file.
const drainTime = 2 * time.Second

// charging is the chain from the BM-SC to the billing files.
type charging struct {
	api.Charging
	// The filers stop last, so that the last file has all that was acknowledged.
	carriers, filers crew
	// bound has the addresses on which the CGF listens.
	bound []string
}

// A crew is goroutines that stop together.
type crew struct {
	life    context.Context
	end     context.CancelFunc
	members sync.WaitGroup
}

func (c *crew) begin() { c.life, c.end = context.WithCancel(context.Background()) }

func (c *crew) run(jobs ...func(context.Context)) {
	for _, job := range jobs {
		c.members.Go(func() { job(c.life) })
	}
}

func (c *crew) stop() {
	if c.end != nil {
		c.end()
		c.members.Wait()
	}
}

func (z *zone) loadCharging(snapshot store.Snapshot, c *catalog.Catalog) error {
	settings, chain := z.config, &z.charging
	guard := &space.Guard{Folders: []string{filepath.Join(settings.Data, "store"), cgf.Ready(settings.Data)}, Reserve: uint64(settings.MinFree), Log: z.log}
	restarts, err := ga.CountRestart(snapshot, z.engine)
	if err != nil {
		return err
	}
	mark := ""
	if !z.isDefault() {
		mark = "@" + z.name
		z.warnOfUnshared()
	}
	chain.CGF, err = cgf.Load(snapshot, cgf.Options{
		CGF: settings.CGF, Data: settings.Data, Holder: z.server.holder, Mark: mark, Zone: z.engine, Guard: guard, Log: z.log, Traces: &z.server.traces, Restarts: restarts,
	})
	if err != nil {
		return err
	}
	if chain.Ga, err = ga.LoadSender(snapshot, settings.CDF, z.engine, z.log, restarts, chain.CGF.Take); err != nil {
		return err
	}
	chain.CDF, err = cdf.Load(snapshot, c, cdf.Options{
		CDF: settings.CDF, Data: settings.Data, Holder: z.server.holder, Mark: mark, Limits: settings.CGF.File, Dictionary: settings.Dictionary, Edge: z.edge, Zone: z.engine, Guard: guard, Deliver: chain.Ga.Push,
	})
	if err != nil {
		return err
	}
	chain.BMSC, err = bmsc.Load(snapshot, c, bmsc.Options{BMSC: settings.BMSC, Edge: z.edge, Zone: z.engine, Guard: guard, Restarts: restarts})
	return err
}

// chargingApplications has Ro once, with the OCS's side and the BM-SC's.
func (z *zone) chargingApplications() []peer.Application {
	onRo := z.ocs.Application()
	maps.Copy(onRo.Handlers, z.charging.BMSC.Handlers())
	return []peer.Application{onRo, z.charging.CDF.Application(), z.charging.BMSC.Application()}
}

// warnOfUnshared tells where the records of a zone go that lacks what the default zone has.
func (z *zone) warnOfUnshared() {
	if whole := z.server.config; len(whole.CDF.CGFs) > 0 && len(z.config.CDF.CGFs) == 0 || whole.CGF.Pull != nil && z.config.CGF.Pull == nil {
		z.log.Warn("cdf.cgfs and cgf.pull are for the default zone; this one's records go into files here, unless it has its own under zones")
	}
}

func (z *zone) startCharging() (err error) {
	chain := &z.charging
	chain.carriers.begin()
	chain.filers.begin()
	if chain.bound, err = chain.CGF.Listen(chain.carriers.life); err != nil {
		return err
	}
	if err := chain.Ga.Listen(chain.carriers.life, &z.server.traces); err != nil {
		return err
	}
	chain.carriers.run(chain.BMSC.Report, chain.Ga.Run, chain.CGF.Run)
	chain.filers.run(chain.CDF.MakeFiles, chain.CGF.MakeFiles)
	return nil
}

// drainCharging waits a little for what can still move. The rest is on disk for the next start.
func (z *zone) drainCharging() {
	chain := &z.charging
	chain.CGF.Redirect()
	for deadline := time.Now().Add(drainTime); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		var status api.RecordStatus
		if z.engine.Do(func(tx *engine.Tx) error { status = chain.Status(tx); return nil }) != nil {
			return
		}
		reporting := status.BMSC.Trouble == "" && status.BMSC.Waiting+status.BMSC.Busy > 0
		sending := status.Ga.Waiting > 0 && slices.ContainsFunc(status.Ga.CGFs, func(g ga.Gateway) bool { return g.State == ga.Up })
		if !reporting && !sending {
			return
		}
	}
}

func (z *zone) stopCharging(handOver bool) {
	z.charging.carriers.stop()
	_ = z.engine.Do(func(*engine.Tx) error { return nil }) // all that was decided is then in the queues; closing reports a failed store
	if z.charging.filers.stop(); handOver {
		if err := z.charging.CGF.HandOver(); err != nil {
			z.log.Warn("closed files may now be both here and on the next node", "reason", err)
		}
	}
}
