package examine

import (
	"testing"

	"livescan/internal/testkit/printtest"
)

func TestOnRealPrints(t *testing.T) {
	printtest.OnRealPrints(t,
		spoiledCardHasNoFalseErrorAndNoMissedSwap,
		strayMarkTakenForAFingerRaisesNoError,
		lowerJointInPlaceOfAFingerRaisesNoError,
		emptyBoxesOfACardAreNotOneFinger,
		TestCardInOrderIsConfirmed,
		TestAll45SwapsOnTheCard,
		TestEveryFingerRolledTwice,
		TestMistakesOnTheCard,
		TestSwappedThumbsCastDoubtOnThePlainOnesToo,
		TestLiveBooking,
		TestSameSlapTwiceIsCaughtBeforeAnyRoll,
		TestSlapShortOfAFinger,
		TestMirroredPrintsAreNotConfirmed,
		TestRollStrayingIntoTheNextBoxIsNotRolledTwice,
		strangersRollsAreTwoPeoples,
		anotherPersonsSlapsAreTwoPeoples,
		TestTurnedPrintsAreNamed,
		TestMirroredSetGetsOneMessage,
		TestAdviceOnAMirroredSetEndsInAnError,
		singleUprightPrintsAreNotCalledTurned,
	)
}
