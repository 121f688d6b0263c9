# Shared by test and package: Go's FIPS 140-3 module, and the tests that run with it enforced.

# fips_module is the frozen version that holds a certificate. docs/security.md names it too.
fips_module=v1.0.0

# The storage, sign-in and TLS tests.
fips_packages=(./internal/station/{audit,operators} ./outbox ./outbox/internal/{keystore,letter,smime} ./outbox/transport)

# fips_tests [GO-TEST-ARGUMENT...] runs go test so that any unapproved algorithm fails. It leaves out SFTP, which lies
# outside the module, and the slow tests that kill programs or damage files, which use no other cryptography.
fips_tests() {
	go test -exec 'env GODEBUG=fips140=only' -vet=off -ldflags='-s -w' -short \
		-skip 'SFTP|Killed|Damage|FullDisk|Flipped|KeepsItsPromises' "$@"
}
