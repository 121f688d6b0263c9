package reject

// What to do about an error.
const (
	correctField  = "Check the entry against the paperwork, correct it and resubmit."
	retake        = "Clean the glass and the fingers, take the prints again from nail to nail, and resubmit."
	retakeInOrder = "Take the prints again, checking each finger against the screen. " +
		"Mark any finger that cannot be printed, and resubmit."
	checkSettings  = "Have the administrator check the station's agency settings, then resubmit."
	checkDuplicate = "Check whether this was already reported. Resubmit only if it was not."
	checkCharge    = "Check the charges. If they are right, there is nothing to resubmit."
	askPermission  = "Check the type of transaction and the agency. " +
		"If both are right, ask the identification bureau for permission."
	callAgency  = "Call the identification bureau and quote this code and the TCN."
	sendAgain   = "Resubmit it unchanged. If it is rejected again, call the identification bureau."
	tryLater    = "Resubmit it unchanged later. If it is rejected again, call the identification bureau."
	narrow      = "Narrow the search and resubmit."
	readMessage = "Correct what the message names and resubmit, or call the identification bureau and quote the TCN."
	doNothing   = "This is not a rejection. Do not resubmit."
)

type meaning struct {
	meaning, advice string
	// field is the one at fault when the message names none.
	field string
}

// codes holds every code of Table H-1 in the Massachusetts MEFTS, version 7.
var codes = map[string]meaning{
	"A0001": {"This agency may not delete from the unsolved latent file.", askPermission, ""},
	"A0004": {"This agency may not send this type of transaction.", askPermission, "1.004"},
	"A0008": {"This agency may not confirm an addition to the unsolved latent file.", askPermission, ""},
	"A0009": {"The change to the latent search queue is not valid.", callAgency, ""},
	"E0001": {"A field that the agency's own system should have filled is missing.", callAgency, ""},
	"E0002": {"A field holds something that is not allowed.", correctField, ""},
	"E0003": {"A field's value is outside its allowed range.", correctField, ""},
	"E0004": {"A record of the file could not be read; it may have been damaged on the way.", sendAgain, ""},
	"E0005": {"A field could not be read, or lacks one of its parts.", correctField, ""},
	"E0006": {"Two fields contradict each other.", correctField, ""},
	"H0001": {"A required header field is missing.", checkSettings, ""},
	"H0002": {"A header field holds something that is not allowed.", checkSettings, ""},
	"H0003": {"A header field's value is outside its allowed range.", checkSettings, ""},
	"L0001": {"The special latent repository is full.", callAgency, ""},
	"L0002": {"The agency has nobody on file under that number.", correctField, "2.014"},
	"L0003": {"The special latent repository that was named does not exist.", callAgency, ""},
	"L0004": {"The agency has no images on file for that person.", callAgency, ""},
	"L0005": {"The latent search would cover more of the file than is allowed.", narrow, ""},
	"L0006": {"The images are of a kind that cannot be searched.", retake, ""},
	"L0007": {"The features that were sent cannot be searched.", retake, ""},
	"L0008": {"The prints show too little ridge detail to be searched.", retake, ""},
	"L0009": {"The agency could not decompress the print images.", retake, ""},
	"L0010": {"The special latent repository that was searched is empty.", callAgency, ""},
	"L0011": {"That person's number is already on file and cannot be added twice.", callAgency, ""},
	"L0013": {"The agency met an error that has no code of its own.", readMessage, ""},
	"L0018": {"This agency has used up its share of latent searches.", tryLater, ""},
	"L0019": {"That person is already in the special latent repository.", callAgency, ""},
	"L0020": {"That person is not in the special latent repository.", callAgency, ""},
	"L0023": {"This submission needs a state identification number (SID).", correctField, "2.015"},
	"L0024": {"The SID already belongs to another person in the National Fingerprint File.", correctField, "2.015"},
	"L0025": {"The SID already belongs to another person.", correctField, "2.015"},
	"L0026": {"The purpose given is not allowed for this person.", callAgency, ""},
	"L0028": {"The identification comments would become too long.", correctField, "2.056"},
	"L0032": {"An arrest with this date is already on the person's record.", checkDuplicate, "2.045"},
	"L0033": {"The record has no room for more entries in a field.", correctField, ""},
	"L0034": {"The record already has identification comments, which cannot be replaced.", correctField, "2.056"},
	"L0035": {"The date of arrest is after the date of death on the record.", correctField, "2.045"},
	"L0036": {"A converted arrest cannot be added for a National Fingerprint File state.", callAgency, ""},
	"L0037": {"The date of arrest is before the date of birth on the record.", correctField, "2.045"},
	"L0038": {"The state has already given this person another SID.", correctField, "2.015"},
	"L0040": {"The record has no arrest with that date.", correctField, "2.045"},
	"L0041": {"That arrest is inactive and cannot be changed.", callAgency, ""},
	"L0042": {"The record has no matching court data.", correctField, "2.051"},
	"L0043": {"The record has no court count to add this to.", correctField, "2.051"},
	"L0044": {"A National Fingerprint File record cannot be changed this way.", callAgency, ""},
	"L0045": {"This information is already on the record.", checkDuplicate, ""},
	"L0046": {"The search or candidate number belongs to no earlier search.", callAgency, ""},
	"L0047": {"That latent is not in the unsolved latent file.", callAgency, ""},
	"L0049": {"A value does not match what is on the record.", correctField, ""},
	"L0051": {"That arrest is not sealed, so it cannot be unsealed.", callAgency, ""},
	"L0052": {"This agency may not change that record.", askPermission, ""},
	"L0057": {"The finger positions do not fit the number of latents sent.", correctField, ""},
	"L0058": {"The person's number does not belong to the repository that was named.", correctField, ""},
	"L0059": {"A finger is listed twice or wrongly.", correctField, ""},
	"L0060": {"The record already says that this person has died.", callAgency, ""},
	"L0061": {"The date of birth does not match the record.", correctField, "2.022"},
	"L0062": {"A field given for reference is not on the record.", correctField, ""},
	"L0063": {"The record already has a value in that field.", correctField, ""},
	"L0064": {"The record already has that same value.", checkDuplicate, ""},
	"L0065": {"The SID does not fit the agency that made the arrest.", correctField, "2.015"},
	"L0072": {"A field matches nothing on the record.", correctField, ""},
	"L0078": {"No record has that value.", correctField, ""},
	"L0079": {"The SID is not in a valid form.", correctField, "2.015"},
	"L0080": {"A field does not agree with the state's own record.", correctField, ""},
	"L0081": {"The field to be changed is empty on the record.", correctField, ""},
	"L0089": {"The year of birth is more than ten years from the one on the record.", correctField, "2.022"},
	"L0090": {"The name matches none on the record.", correctField, "2.018"},
	"L0098": {"The charge lacks one of its required parts.", correctField, "2.047"},
	"L0106": {"The postal code does not fit the agency's country.", correctField, ""},
	"L0109": {"The prints are too poor to be processed.", retake, ""},
	"L0111": {"The fingers are in the wrong order.", retakeInOrder, ""},
	"L0112": {"This agency has no legal authority to ask for this service.", askPermission, "2.073"},
	"L0113": {"The charge is not serious enough for the FBI to keep.", checkCharge, "2.047"},
	"L0114": {"The type of transaction does not fit what was entered.", correctField, "1.004"},
	"L0115": {"The agency's quality control found a fault.", readMessage, ""},
	"L0116": {"The ridge pattern cannot be made out.", retake, ""},
	"L0117": {"Too little of the finger was rolled.", retake, ""},
	"L0118": {"A finger or hand is out of order, printed twice, or missing with no reason given.", retakeInOrder, ""},
	"L0119": {"The charge must be written out in words, not as a code or statute number.", correctField, "2.047"},
	"L0122": {"The person could not be added to the special latent repository.", callAgency, ""},
	"L0123": {"The person could not be deleted from the special latent repository.", callAgency, ""},
	"L0125": {"The agency does not know this station's ORI.", checkSettings, "1.008"},
	"L0126": {"The agency does not know the controlling agency's identifier.", correctField, "2.073"},
	"L0131": {"A required field is empty.", correctField, ""},
	"L0132": {"The type of transaction does not fit the file that the images are meant for.", correctField, "1.004"},
	"L0133": {"The FBI number is not in the criminal history files.", correctField, "2.014"},
	"L0134": {"The search text is not written correctly.", correctField, ""},
	"L0135": {"Too many people match the search.", narrow, ""},
	"S0002": {"The agency's system had a fault.", tryLater, ""},
	"S0003": {"A test transaction reached the live system, or a live one the test system.", checkSettings, "1.004"},
	"S0004": {"The agency received this file twice and is already working on it.", doNothing, ""},
	"S0005": {"The agency's system could not report the search.", tryLater, ""},
	"W0001": {"The search covers much of the file, but is allowed and under way.", doNothing, ""},
	"W0002": {"This person's criminal history is in the FBI's paper files.", doNothing, ""},
	"W0003": {"This person may be in the FBI's paper files, but is not in the electronic ones.", doNothing, ""},
	"W0004": {"Records that were merged and are now split again were changed in between.", doNothing, ""},
}
