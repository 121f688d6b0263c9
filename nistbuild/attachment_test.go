package nistbuild

import (
	"bytes"
	"image"
	"image/jpeg"
	"slices"
	"testing"

	"livescan/nistbuild/profile"
)

func photo(t *testing.T) Image {
	t.Helper()
	var data bytes.Buffer
	if err := jpeg.Encode(&data, image.NewRGBA(image.Rect(0, 0, 480, 600)), nil); err != nil {
		t.Fatal(err)
	}
	return Image{Data: data.Bytes(), Format: JPEG, Width: 480, Height: 600, Color: true}
}

func ridges(width, height int) Image {
	return Image{Data: wsqHeader(width, height), Format: WSQ, Width: width, Height: height, PPI: 500}
}

var signature = Image{Data: make([]byte, 100*200), Format: Bilevel, Width: 800, Height: 200, PPI: 500}

func withPhotosAndPalms(t *testing.T) Request {
	request := sample(t, "ebts")
	request.Form.Set("TOT", "CAR")
	request.Attachments = []Attachment{
		{Kind: profile.Palm, Image: ridges(2750, 4000), Palm: LeftFullPalm, Paper: true},
		{Kind: profile.Face, Image: photo(t), Pose: LeftProfile, Taken: now},
		{Kind: profile.Mark, Image: photo(t), MarkCode: "scar left arm"},
	}
	return request
}

func TestPhotosAndPalms(t *testing.T) {
	tx := mustBuild(t, withPhotosAndPalms(t))
	wantFields(t, tx.First(2), map[int]string{35: "Y", 36: "Y"})
	wantFields(t, tx.Records[16], map[int]string{
		2: "15", 3: "FACE", 5: "20261219", 8: "0", 11: "JPEGB", 12: "SRGB", 13: "0", 20: "L",
	})
	wantFields(t, tx.Records[17], map[int]string{3: "SCAR", 5: "20261201", 40: "SC L ARM"})
	wantFields(t, tx.Records[18], map[int]string{2: "17", 3: "11", 9: "500", 13: "23"})
}

func withInterpolImages(t *testing.T) Request {
	request := sample(t, "int-i")
	request.Attachments = []Attachment{
		{Kind: profile.Signature, Image: signature, ByOfficial: true},
		{Kind: profile.Palm, Image: ridges(2000, 3000), Palm: RightFullPalm},
		{Kind: profile.Card, Image: ridges(4000, 4000)},
		{Kind: profile.OtherImage, Image: photo(t)},
	}
	return request
}

func TestInterpolImages(t *testing.T) {
	request := withInterpolImages(t)
	tx := mustBuild(t, request)
	wantFields(t, tx.All(7)[0], map[int]string{3: "1", 4: "25", 6: "0|0|0|0", 7: "2000", 8: "3000", 9: "1"})
	wantFields(t, tx.All(7)[1], map[int]string{3: "2", 4: "47", 6: "1968|1|255|0"})
	wantFields(t, tx.All(7)[2], map[int]string{3: "2", 4: "50", 6: "0|3|16777215|0", 9: "2"})
	wantFields(t, tx.First(8), map[int]string{3: "1", 4: "0", 6: "800", 7: "200"})

	request.Attachments = slices.Repeat(request.Attachments[3:], 7)
	mustRefuse(t, request, "E0004", 0)

	request.Form.Set("TOT", "APC")
	request.Attachments = []Attachment{{Kind: profile.Face, Image: photo(t)}}
	wantFields(t, mustBuild(t, request).First(10), map[int]string{3: "FACE", 13: ""})
}

func TestInterpolTypesThatNeedAnImage(t *testing.T) {
	for code, attachment := range map[string]Attachment{
		"USA": {Kind: profile.Latent, Image: ridges(500, 500)}, "CPP": {Kind: profile.Face, Image: photo(t)},
	} {
		request := sample(t, "int-i")
		request.Form.Set("TOT", code)
		request.Prints = nil
		mustRefuse(t, request, "E0004", 0)
		request.Attachments = []Attachment{attachment}
		mustBuild(t, request)
	}
}

func TestBareStandardTakesEveryKind(t *testing.T) {
	request := sample(t, "ansi-nist")
	request.Attachments = []Attachment{
		{Kind: profile.Face, Image: photo(t)}, {Kind: profile.Mark, Image: photo(t), MarkCode: "TAT L ARM"},
		{Kind: profile.Signature, Image: signature},
		{Kind: profile.Palm, Image: ridges(2000, 3000)}, {Kind: profile.Latent, Image: latent(500, 500, 1000)},
		{Kind: profile.Card, Image: ridges(4000, 4000)}, {Kind: profile.OtherImage, Image: photo(t)},
	}
	var types []int
	for _, record := range mustBuild(t, request).Records[16:] {
		types = append(types, record.Type)
	}
	if !slices.Equal(types, []int{8, 10, 10, 13, 15, 16, 16}) {
		t.Errorf("record types %v", types)
	}
}

func TestWrongAttachmentsAreRefused(t *testing.T) {
	coarse := ridges(800, 800)
	coarse.PPI = 300
	for _, c := range []struct {
		profile, code string
		attachment    Attachment
	}{
		{"mefts", "E0004", Attachment{Kind: profile.Face, Image: photo(t)}},
		{"ebts", "L0006", Attachment{Kind: profile.Face, Image: ridges(480, 600)}},
		{"ebts", "L0006", Attachment{Kind: profile.Mark, Image: photo(t)}},
		{"ebts", "E0002", Attachment{Kind: profile.Mark, Image: photo(t), MarkCode: "DRAGON"}},
		{"ebts", "L0006", Attachment{Kind: profile.Palm, Image: coarse}},
		{"ebts", "E0003", Attachment{Kind: profile.Palm, Image: ridges(1000, 2500), Palm: LeftWritersPalm}},
		{"int-i", "E0004", Attachment{Kind: profile.Latent, Image: ridges(500, 500)}},
	} {
		request := sample(t, c.profile)
		request.Attachments = []Attachment{c.attachment}
		mustRefuse(t, request, c.code, 0)
	}
}
