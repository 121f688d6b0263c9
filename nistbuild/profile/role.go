package profile

// Role names what a field means, so that callers need not know a profile's mnemonics.
type Role string

// The roles. A profile gives each to at most one field.
const (
	RoleName              Role = "name"
	RoleAliases           Role = "aliases"
	RoleBirthDate         Role = "birth-date"
	RoleBirthPlace        Role = "birth-place"
	RoleCitizenship       Role = "citizenship"
	RoleSex               Role = "sex"
	RoleRace              Role = "race"
	RoleHeight            Role = "height"
	RoleWeight            Role = "weight"
	RoleEyes              Role = "eyes"
	RoleHair              Role = "hair"
	RoleMarks             Role = "marks"
	RoleAddress           Role = "address"
	RoleOccupation        Role = "occupation"
	RoleEmployer          Role = "employer"
	RoleSocialSecurity    Role = "social-security"
	RoleOtherNumbers      Role = "other-numbers"
	RoleTrackingNumber    Role = "tracking-number"
	RoleCaseNumber        Role = "case-number"
	RoleOfficial          Role = "official"
	RoleCharges           Role = "charges"
	RoleOffenseDate       Role = "offense-date"
	RoleArrestDate        Role = "arrest-date"
	RoleDispositions      Role = "dispositions"
	RoleTreatAsAdult      Role = "treat-as-adult"
	RoleCaution           Role = "caution"
	RoleComments          Role = "comments"
	RoleReason            Role = "reason"
	RoleDatePrinted       Role = "date-printed"
	RoleControllingAgency Role = "controlling-agency"
	RoleCopyTo            Role = "copy-to"
	RolePalmsAvailable    Role = "palms-available"
	RolePhotoAvailable    Role = "photo-available"
	RoleAbsences          Role = "absences"
	RoleFingerList        Role = "finger-list" // Interpol's FNU
	RoleEquipment         Role = "equipment"
	RoleResult            Role = "result"      // I for identified, N for not
	RoleRespondents       Role = "respondents" // Interpol's RLS: the search's type, then the candidates
	RoleStateID           Role = "state-id"    // SID, or Interpol's criminal reference number
	RoleFBINumber         Role = "fbi-number"
	RoleRapSheet          Role = "rap-sheet"
	RoleMessages          Role = "messages"
	RoleAction            Role = "action"
)

var roles = []Role{
	RoleName, RoleAliases, RoleBirthDate, RoleBirthPlace, RoleCitizenship, RoleSex, RoleRace, RoleHeight,
	RoleWeight, RoleEyes, RoleHair, RoleMarks, RoleAddress, RoleOccupation, RoleEmployer, RoleSocialSecurity,
	RoleOtherNumbers, RoleTrackingNumber, RoleCaseNumber, RoleOfficial, RoleCharges, RoleOffenseDate,
	RoleArrestDate, RoleDispositions, RoleTreatAsAdult, RoleCaution, RoleComments, RoleReason, RoleDatePrinted,
	RoleControllingAgency, RoleCopyTo, RolePalmsAvailable, RolePhotoAvailable, RoleAbsences, RoleFingerList,
	RoleEquipment, RoleResult, RoleRespondents, RoleStateID, RoleFBINumber, RoleRapSheet, RoleMessages, RoleAction,
}

// FieldFor returns the field that has a role, or nil if the profile has none.
func (p *Profile) FieldFor(role Role) *Field { return p.byRole[role] }

// Value returns what the form holds for a role.
func (p *Profile) Value(form Form, role Role) Value {
	if f := p.byRole[role]; f != nil {
		return form[f.Mnemonic]
	}
	return nil
}

// Texts returns the main item of each occurrence that the form holds for a role: every
// alias, the offense of every charge, every error message.
func (p *Profile) Texts(form Form, role Role) []string {
	var texts []string
	for _, occurrence := range p.Value(form, role) {
		if text := itemAt(occurrence, p.byRole[role].Main()); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

// Text returns the first of Texts, or "".
func (p *Profile) Text(form Form, role Role) string { return itemAt(p.Texts(form, role), 0) }
