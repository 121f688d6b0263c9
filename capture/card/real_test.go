package card

import (
	"testing"

	"livescan/internal/testkit/printtest"
)

func TestOnRealPrints(t *testing.T) {
	printtest.OnRealPrints(t,
		TestFindsCardsHoweverTheyLie,
		TestRandomCards,
		TestFollowsAStrayPrintAndLeavesItsNeighborEmpty,
		TestThumbsThatTouchAreNotCutIntoEachOther,
		TestAPrintAsFaintAsTheNoiseIsNotCalledMissing,
		TestStretchesAFaintCardDespiteItsBlackRules,
		TestAStraight500PPIScanIsCopiedUntouched,
		TestRefusesWhatItCannotBeSureOf,
	)
}
