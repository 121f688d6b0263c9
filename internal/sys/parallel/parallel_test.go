package parallel

import (
	"fmt"
	"testing"
)

func TestEveryJobRunsOnceAndTheLowestErrorWins(t *testing.T) {
	runs := make([]int, 100)
	err := For(len(runs), func(i int) error {
		runs[i]++
		if i%40 == 39 {
			return fmt.Errorf("job %d", i)
		}
		return nil
	})
	if err == nil || err.Error() != "job 39" {
		t.Errorf("error = %v, want job 39", err)
	}
	for i, n := range runs {
		if n != 1 {
			t.Errorf("job %d ran %d times", i, n)
		}
	}
}
