package ipm

import (
	"fmt"
	"os"
)

var tracing = os.Getenv("IPMTRACE") != ""

func trace(ph *phase, found bool) {
	if !tracing {
		return
	}
	r := " "
	if ph != &ph.main {
		r = "r"
	}
	fmt.Fprintf(os.Stderr, "%4d%s f=%.10g th=%.1e du=%.1e(%.1e) mu=%.1e gap=%.1e miss=%.0e |d|=%.1e dw=%.0e dc=%.0e amax=%.1e ad=%.1e |y|=%.0e |x|=%.0e sh=%d w=%d soft=%d tiny=%d %v\n", ph.iterations, r, ph.at.objective, ph.at.violation, maxNorm(ph.dual), ph.dualError(), ph.mu, ph.gap()/ph.wantedGap(), ph.verdict.miss, maxNorm(ph.step.x), ph.newton.shift, ph.newton.dualShift, ph.longestStep(&ph.step), ph.longestDualStep(&ph.step), maxNorm(ph.at.y), maxNorm(ph.at.x), ph.shortened, ph.watchdog.steps, ph.softSteps, ph.tinySteps, found)
}
