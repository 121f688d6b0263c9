package finding

// The codes of MEFTS Appendix H that livescan's own checks give. Package
// outbox/reject explains these and all the others that an agency may answer with.
const (
	CodeMissingGenerated = "E0001" // a field that the system should have filled is missing
	CodeInvalid          = "E0002" // a field holds something that is not allowed
	CodeOutOfRange       = "E0003" // a value is outside its range
	CodeBadRecord        = "E0004" // a record cannot be read
	CodeUnparsable       = "E0005" // a field cannot be read, or lacks a part
	CodeInconsistent     = "E0006" // two fields contradict each other

	CodeHeaderMissing    = "H0001" // a Type-1 field is missing
	CodeHeaderInvalid    = "H0002" // a Type-1 field holds something that is not allowed
	CodeHeaderOutOfRange = "H0003" // a Type-1 value is outside its range

	CodeWrongImageType  = "L0006" // the images are of a kind that cannot be searched
	CodeLowQuality      = "L0008" // the prints show too little ridge detail
	CodeUndecodable     = "L0009" // an image cannot be decompressed
	CodeGeneralError    = "L0013" // a fault with no code of its own
	CodeTooMany         = "L0033" // a field has too many entries
	CodeDuplicateFinger = "L0059" // a finger is listed twice or wrongly
	CodeUnprocessable   = "L0109" // the prints are too poor to process
	CodeOutOfSequence   = "L0111" // the fingers are in the wrong order
	CodePatternUnclear  = "L0116" // the ridge pattern cannot be made out
	CodePatternArea     = "L0117" // too little of the pattern is recorded
	CodeErroneousPrints = "L0118" // out of order, printed twice, or missing with no reason given
	CodeMissing         = "L0131" // a required field is empty

	CodeWrongEnvironment = "S0003" // a test transaction for the live system, or the reverse
)
