package roll_test

import (
	"testing"

	"livescan/internal/testkit/printtest"
)

func TestOnRealPrints(t *testing.T) {
	printtest.OnRealPrints(t,
		TestSmallDriftIsRegistered,
		TestEveryPixelComesFromAFrame,
		TestUnrelatedPiecesAreNeverAGoodRoll,
		TestGoodRollsGiveTheirSourceAndNoFinding,
		TestSlipsAreCaught,
		TestCreepingIsASlip,
		TestLiftsAreCaught,
		TestRollingBackIsCaught,
		TestNarrowRollsAreCaught,
		TestRollThatStopsEarlyIsTooNarrow,
		TestTwistIsASlip,
	)
}
