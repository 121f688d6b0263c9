package quality_test

import (
	"testing"

	"livescan/internal/testkit/printtest"
)

func TestOnRealPrints(t *testing.T) {
	printtest.OnRealPrints(t,
		corpusPassesAndRanksLikeNFIQ,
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
