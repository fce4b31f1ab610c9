package nlp

import (
	"fmt"
	"os"

	"github.com/amlet-lang/amlet/solve/internal/ipm"
)

var tracing = os.Getenv("IPMTRACE") != "" || os.Getenv("NLPTRACE") != ""

func trace(o ipm.Options, r ipm.Result) {
	if tracing {
		fmt.Fprintf(os.Stderr, "RUN pen=%g mu=%g: status=%d f=%.10g it=%d curv=%d undef=%v div=%v\n", o.Penalty, o.Barrier, r.Status, r.Objective, r.Iterations, r.Curvature, r.Undefined, r.Diverged)
	}
}
