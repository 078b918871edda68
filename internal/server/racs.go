package server

import (
	"errors"
	"slices"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/bgf"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/e4"
	"github.com/tollgate/tollgate/internal/enforce"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ia"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/spdf"
	"github.com/tollgate/tollgate/internal/store"
)

// loadRACS ties the roles that admit, bind and enforce to each other.
func (z *zone) loadRACS(snapshot store.Snapshot, c *catalog.Catalog) error {
	settings := z.config.RACS
	z.enforcer = &enforce.Enforcer{Edge: z.edge, Zone: z.engine, Timeout: settings.AnswerTimeout}
	z.e4 = &e4.Server{RACS: settings, Edge: z.edge, Zone: z.engine}
	z.spdf = &spdf.SPDF{Edge: z.edge, Zone: z.engine, Config: z.config.SPDF, AddressRealm: settings.AddressRealm, Enforcer: z.enforcer, Profiles: z.e4}
	z.spdf.Gateways = border.New(z.config.SPDF, z.config.BGF.IsLocal(), z.log, &z.server.traces, z.spdf.Report)
	f, err := racf.Load(snapshot, c, racf.Options{
		RACS: settings, Edge: z.edge, Logins: z.logins, Delegates: len(z.config.SPDF.RACFs) > 0,
		Notify: func(tx *engine.Tx, n racf.Notice) bool {
			if n.Dialect == racf.Re {
				return z.enforcer.Notify(tx, n)
			}
			return z.spdf.Notify(tx, n)
		},
		Changed: func(tx *engine.Tx, owner string) {
			z.spdf.Changed(tx, owner)
			z.enforcer.Changed(tx, owner)
		},
		Revised: z.enforcer.Revise,
		Describe: func(view *racf.Session) {
			z.spdf.Describe(view)
			z.enforcer.Describe(view)
		},
	})
	z.spdf.RACF, z.enforcer.RACF, z.e4.RACF = f, f, f
	return errors.Join(err, z.spdf.Load(snapshot), z.enforcer.Load(snapshot))
}

func (z *zone) racsApplications() []peer.Application {
	onRe := z.enforcer.Application()
	if z.rcef != nil {
		onRe.Handlers[re.CommandPI] = z.rcef.Handler()
	}
	return append(z.spdf.Applications(), onRe, z.e4.Application())
}

// startMediaPlane starts what touches packets.
func (z *zone) startMediaPlane() (err error) {
	if z.rcef != nil {
		if err := z.rcef.Start(); err != nil {
			return err
		}
	}
	controller := z.spdf.Gateways
	if err := controller.Listen(); err != nil {
		return err
	}
	var local ia.Exchange
	if z.config.BGF != nil {
		options := bgf.Options{BGF: *z.config.BGF, Zone: z.engine, Log: z.log, Traces: &z.server.traces, Control: slices.Clone(controller.Listening), Notify: controller.FromLocal}
		if z.bgf, err = bgf.Start(options); err != nil {
			return err
		}
		local = z.bgf.Execute
	}
	controller.Start(local)
	return nil
}

func (z *zone) stopMediaPlane() {
	if z.rcef != nil {
		z.rcef.Close()
	}
	if z.spdf.Gateways.Close(); z.bgf != nil {
		z.bgf.Close()
	}
}
