package heap

import (
	"runtime/metrics"
	"testing"
	"time"
)

func gcPercent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestTheCollectorIsSwitchedOnAgainWhileWorkRuns(t *testing.T) {
	before := gcPercent()
	status := Tune(func() int {
		for deadline := time.Now().Add(time.Minute); gcPercent() != before && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
		return 3
	})
	if status != 3 || gcPercent() != before {
		t.Errorf("got status %d and GOGC %d, want 3 and %d", status, gcPercent(), before)
	}
}
