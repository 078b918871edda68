package h248

func (w *writer) descriptors(c *Command) {
	if c.Media != nil {
		w.pair(tokenMedia, "")
		w.bracesIfAny(func() { w.media(c.Media) })
	}
	w.events(tokenEvents, c.Events)
	if c.Signals != nil {
		// Version 1 writes an empty one with braces, which Erlang's stack does not take.
		w.pair(tokenSignals, "")
		w.bracesIfAny(func() {
			w.eventList(c.Signals.List)
			w.items(c.Signals.Other)
		})
	}
	w.events(tokenObserved, c.Observed)
	if c.Audit != nil {
		w.pair(tokenAudit, "")
		w.braces(func() {
			for _, flag := range c.Audit.flags() {
				if *flag.asked {
					w.pair(flag.token, "")
				}
			}
			w.items(c.Audit.Other)
		})
	}
	var packages []Item
	for _, name := range c.Packages {
		packages = append(packages, Item{Name: name})
	}
	w.list(tokenPackages, packages)
	w.list(tokenStatistics, c.Statistics)
	if c.Services != nil {
		w.pair(tokenServices, "")
		w.braces(func() { w.services(c.Services) })
	}
	w.items(c.Other)
	w.error(c.Error)
}

func (w *writer) media(m *Media) {
	w.list(tokenState, m.State)
	for i := range m.Streams {
		if s := &m.Streams[i]; s.ID == nil {
			w.stream(s)
		} else {
			w.pair(tokenStream, Uint(uint64(*s.ID)))
			w.braces(func() { w.stream(s) })
		}
	}
}

func (w *writer) stream(s *Stream) {
	if c := s.Control; c != nil {
		w.pair(tokenControl, "")
		w.braces(func() {
			w.given(tokenMode, w.spell(c.Mode))
			if c.ReserveValue != nil {
				w.pair(tokenReserveValue, Bool(*c.ReserveValue))
			}
			if c.ReserveGroup != nil {
				w.pair(tokenReserveGroup, Bool(*c.ReserveGroup))
			}
			w.items(c.Properties)
		})
	}
	if s.Local != nil {
		w.pair(tokenLocal, "")
		w.octets(*s.Local)
	}
	if s.Remote != nil {
		w.pair(tokenRemote, "")
		w.octets(*s.Remote)
	}
	w.list(tokenStatistics, s.Statistics)
}

func (w *writer) events(t Token, e *Events) {
	switch {
	case e == nil:
		return
	case len(e.List) == 0:
		w.pair(t, "")
	case e.RequestID == AllRequests:
		w.pair(t, "*")
	default:
		w.pair(t, Uint(uint64(e.RequestID)))
	}
	w.bracesIfAny(func() { w.eventList(e.List) })
}

func (w *writer) eventList(list []Event) {
	for _, e := range list {
		if e.Time != "" {
			e.Name = string(e.Time) + ":" + e.Name
		}
		w.name(e.Name)
		w.bracesIfAny(func() {
			if e.Stream != nil {
				w.pair(tokenStream, Uint(uint64(*e.Stream)))
			}
			if e.KeepActive {
				w.pair(tokenKeepActive, "")
			}
			w.items(e.Parameters)
		})
	}
}

func (w *writer) services(s *Services) {
	w.given(tokenMethod, w.spell(s.Method))
	if s.Reason != "" {
		w.pair(tokenReason, Text(s.Reason))
	}
	if s.Delay != nil {
		w.pair(tokenDelay, Uint(uint64(*s.Delay)))
	}
	w.given(tokenAddress, s.Address)
	w.given(tokenMGCToTry, s.MGCToTry)
	w.given(tokenProfile, s.Profile)
	if s.Version != 0 {
		w.pair(tokenVersion, Uint(uint64(s.Version)))
	}
	if s.Time != "" {
		w.name(string(s.Time))
	}
	w.items(s.Other)
}
