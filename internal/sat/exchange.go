package sat

import "sync"

const (
	maxSharedSize = 30      // literals; longer clauses cost others more than they help
	maxSharedGlue = 6       // likewise
	alwaysShared  = 4       // clauses up to this size pass whatever their glue
	maxInboxWords = 1 << 18 // a solver that is not running misses what comes after
)

// Exchange passes good learnt clauses between solvers that run in different
// goroutines. The caller guarantees that a clause over the shared variables
// which follows from one solver's formula is valid for all.
type Exchange struct {
	sharedVars int
	mu         sync.Mutex
	ports      []*Port
}

// Port is one solver's connection to an Exchange.
type Port struct {
	exchange *Exchange
	inbox    []lit // records of size, glue and literals; guarded by exchange.mu
	taken    []lit // the owner's alone
}

// NewExchange returns an exchange for clauses over the variables 1 to sharedVars.
func NewExchange(sharedVars int) *Exchange { return &Exchange{sharedVars: sharedVars} }

// Port returns a new port, for one solver's Options.
func (e *Exchange) Port() *Port {
	e.mu.Lock()
	defer e.mu.Unlock()
	p := &Port{exchange: e}
	e.ports = append(e.ports, p)
	return p
}

// offer sends a clause to the other ports if it is worth it.
func (p *Port) offer(lits []lit, glue int) {
	if len(lits) > maxSharedSize || len(lits) > alwaysShared && glue > maxSharedGlue {
		return
	}
	e := p.exchange
	for _, l := range lits {
		if int(l.variable()) > e.sharedVars {
			return
		}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, other := range e.ports {
		if other != p && len(other.inbox) < maxInboxWords {
			other.inbox = append(append(other.inbox, lit(len(lits)), lit(glue)), lits...)
		}
	}
}

// take empties the inbox. The records are valid until the next take.
func (p *Port) take() []lit {
	p.exchange.mu.Lock()
	defer p.exchange.mu.Unlock()
	p.inbox, p.taken = p.taken[:0], p.inbox
	return p.taken
}

// importClauses learns what the others have sent, except clauses with a variable
// that this solver has eliminated or not yet met.
func (s *CDCL) importClauses() {
	for records := s.port.take(); len(records) > 0 && !s.refuted; {
		size, glue := records[0], int(records[1])
		lits := records[2:][:size]
		records = records[2+size:]
		if s.allActive(lits) {
			s.insert(lits, learntInfo(glue+1), 0)
		}
	}
}

func (s *CDCL) allActive(lits []lit) bool {
	for _, l := range lits {
		if v := l.variable(); int(v) > s.numVars() || s.flags[v]&inactive != 0 {
			return false
		}
	}
	return true
}
