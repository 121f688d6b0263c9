package quality_test

import (
	"testing"

	"livescan/internal/testkit/printtest"
)

func TestOnRealPrints(t *testing.T) {
	printtest.OnRealPrints(t,
		everyNISTPrintPasses,
		verdictsAgreeWithNFIQ,
		TestPaleClearRidgesDrawNoWarning,
		TestOnlyAPrintThatSlidIsCalledSmeared,
		TestPalmMustNotBeBlankDarkOrLight,
		faultsOfInkAndPaperAreNamedFirst,
		TestEachFaultIsNamedFirst,
		TestResolutionMustBeWithinOnePercent,
		TestPaperHasItsOwnRemedies,
		TestSlapIsScoredFingerByFinger,
		TestKindIsGuessedWithoutAPosition,
		TestFaultMapShowsWhereAndWhy,
		TestSubImageGivesTheSameReportAsACopy,
		TestAnyPieceOfAnImageGetsASoundReport,
		TestFitWithinKeepsThePrint,
		TestGrayRangeLeavesOutRulesTextAndHoles,
		TestGrayRangeLimitIs128Levels,
		TestScoreFallsSteadilyAsAPrintIsSpoiled,
		TestNoiseDoesNotPassForDetail,
		TestSlapScoreFallsWithEachFingerLostUnannounced,
	)
}
