package phrase

// Stop says on a web page why a run ended without a proof, given the reason as JSON has it.
func Stop(reason string) string {
	switch reason {
	case "timeout":
		return "The run stopped at its timeout."
	case "interrupted":
		return "The run was stopped on request."
	case "memory":
		return "The run stopped at its memory limit."
	case "not-verified":
		return "It was not verified: a better point may lie outside the windows."
	case "unbounded":
		return "The objective seems to have no bound."
	case "too-large":
		return "The run stopped, since the circuit would be too large."
	}
	return "The run stopped, since the arithmetic cannot close the gap."
}
