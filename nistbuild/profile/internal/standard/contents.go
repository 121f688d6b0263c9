package standard

import (
	"slices"
	"strconv"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
)

// checkContents compares field 1.003 with the records. The profile reports its absence and its form.
func (c *checker) checkContents() {
	subfields := c.r.Get(an2k.FieldCNT)
	if len(subfields) == 0 {
		return
	}
	listed, records := c.t.Contents(), c.t.Records[1:]
	if first, _ := c.r.Int(an2k.FieldCNT); first != 1 {
		c.add(an2k.FieldCNT,
			finding.Errorf(finding.CodeBadRecord,
				"The list of records must begin with 1, for Type-1. Have the sender correct it."))
	}
	if stated, err := strconv.Atoi(subfields[0][len(subfields[0])-1]); err == nil && len(subfields[0]) == 2 &&
		stated != len(listed) {
		c.add(an2k.FieldCNT,
			finding.Errorf(finding.CodeBadRecord,
				"The list of records counts %d after Type-1 but names %d. Have the sender correct it.",
				stated, len(listed)))
	}
	switch {
	case len(records) > len(listed):
		c.add(an2k.FieldCNT,
			finding.Errorf(finding.CodeBadRecord,
				"The file holds %d records after Type-1, but its list names %d. Have the sender correct it.",
				len(records), len(listed)))
	case len(listed) == 0:
		c.add(an2k.FieldCNT,
			finding.Errorf(finding.CodeBadRecord,
				"The transaction holds nothing but Type-1. It needs at least one more record."))
	}
	for i, entry := range listed[:min(len(listed), len(records))] {
		c.checkEntry(entry, records[i], i+2)
	}
	c.checkSequence(listed)
}

func (c *checker) checkEntry(entry an2k.Entry, r *an2k.Record, number int) {
	switch {
	case r.Broken():
	case r.Type == 1:
		c.add(an2k.FieldCNT,
			finding.Errorf(finding.CodeBadRecord,
				"Record %d is a second Type-1 record. Send each transaction as a file of its own.", number))
	case r.Type != entry.Type:
		c.add(an2k.FieldCNT,
			finding.Errorf(finding.CodeBadRecord,
				"Record %d is of Type-%d, but the list of records says Type-%d. Have the sender correct it.",
				number, r.Type, entry.Type))
	case r.IDC() < 0:
		c.add(an2k.FieldCNT, finding.Errorf(finding.CodeBadRecord, "Record %d has no number in its IDC field, "+
			"so it cannot match the list of records. Have the sender correct it.", number))
	case r.IDC() != entry.IDC:
		c.add(an2k.FieldCNT,
			finding.Errorf(finding.CodeBadRecord,
				"Record %d has IDC %d, but the list of records gives it %d. Have the sender correct it.",
				number, r.IDC(), entry.IDC))
	}
}

// checkSequence only advises: many writers use the finger's number as its IDC, and receivers accept that.
func (c *checker) checkSequence(listed []an2k.Entry) {
	idcs := make([]int, len(listed))
	for i, entry := range listed {
		idcs[i] = entry.IDC
	}
	slices.Sort(idcs)
	next := 1 // the first may be 0 or 1
	for _, idc := range idcs {
		if idc > next {
			c.add(an2k.FieldCNT,
				finding.Warnf(finding.CodeBadRecord,
					"No record has IDC %d, though the standard numbers them without gaps. "+
						"Check that no record was lost.", next))
			return
		}
		next = max(next, idc+1)
	}
}
