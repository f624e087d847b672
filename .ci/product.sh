# The stages of .ci/run that try the product as a user gets it. They keep their
# files in $work, and most need the binaries that the release stage builds.

module=github.com/cegio/cegio
native=$PWD/dist/cegio-linux-$(go env GOHOSTARCH)
small_problem='var x in [0, 2]; minimize (x^2 - 2)^2'
small_optimum='x = 1.414'

fail() {
	echo "$*" >&2
	exit 1
}

# expect TEXT COMMAND... requires a command to succeed and to print the text.
expect() {
	local output
	output=$("${@:2}") || fail "${*:2}: exit code $?: $output"
	[[ $output == *"$1"* ]] || fail "${*:2}: no '$1' in: $output"
}

release() {
	scripts/release
	cd dist
	sha256sum --check --quiet SHA256SUMS
}

reproducible() {
	cp -a . "$work/elsewhere"
	"$work/elsewhere/scripts/release" "${native##*/cegio-}"
	cmp "$native" "$work/elsewhere/dist/${native##*/}"
}

# The binary needs no file and no environment.
standalone() {
	mkdir "$work/empty"
	cp "$native" "$work/empty/cegio"
	cd "$work/empty"
	expect 'cegio v' env -i ./cegio --version
	expect "$small_optimum" env -i ./cegio solve -e "$small_problem"
	env -i ./cegio examples branin >branin.cegio
	expect optimal env -i ./cegio solve --proof branin.proof branin.cegio
	expect accepted env -i ./cegio check branin.cegio branin.proof
}

memory() {
	local limit=20000000 peak
	expect optimal env -i /usr/bin/time -f %M -o "$work/peak" "$native" solve testdata/paper/14-branin.cegio
	peak=$(($(<"$work/peak") * 1024))
	echo "A small problem takes $peak bytes."
	((peak < limit)) || fail "The limit is $limit."
}

on_arm64() { qemu-aarch64 dist/cegio-linux-arm64 "$@"; }
on_arm() { qemu-arm dist/cegio-linux-arm "$@"; }

# answer PROGRAM ARGS... prints the status, value and bound of a run that ends
# in a proof. The numbers stay text, so that no digit is lost.
answer() {
	local json
	json=$("$1" solve --json --threads 1 "${@:2}") || (($? == 3)) || fail "$*: no proof: $json"
	tr -d ' \n' <<<"$json" | grep -oE '"(status|value|bound)":[^,}]+' | paste -sd ' '
}

# same_answers SUITE PATTERN compares the rows of a suite that match the pattern.
same_answers() {
	local rows file flags want got machine
	rows=$(tail -n +2 "testdata/$1/expected.tsv" | cut -f 1,2 | grep -e "$2")
	while read -r file flags; do
		want=$(answer "$native" $flags "testdata/$1/$file")
		for machine in on_arm64 on_arm; do
			got=$(answer $machine $flags "testdata/$1/$file")
			[[ $got == "$want" ]] || fail "$file $flags: $want here, but $got $machine"
		done
	done <<<"$rows"
	echo "$1: $(wc -l <<<"$rows") answers agree."
}

# portable_proof FILE FLAGS... writes a certificate here and checks it on ARM.
portable_proof() {
	expect optimal "$native" solve --proof "$work/proof" "$@"
	expect accepted on_arm64 check "$1" "$work/proof"
	expect accepted on_arm check "$1" "$work/proof"
}

# ARM fuses multiply-adds, and its 32-bit form has a narrow int. Neither may change a result.
emulated() {
	scripts/unfused
	same_answers traps .
	same_answers paper '--digits 3'
	portable_proof testdata/paper/14-branin.cegio
	portable_proof testdata/traps/half-defined.cegio --digits 2
	portable_proof testdata/paper/06-egg-crate.cegio --engine sat --digits 2
	portable_proof testdata/paper/30-zirilli.cegio --engine sat
	portable_proof testdata/paper/21-adjiman.cegio --real
	portable_proof testdata/real/irrational-equality.cegio --real
	# Blocking a tie here meets a cell with more points than that int holds.
	answer on_arm --engine plain --timeout 60s \
		-e 'int n in [0, 2^32]; int m in [1, 200]; minimize m; subject to sin(pi*m) > 2^32 - n' | grep infeasible
}

# The page that the release stage built works in Chromium, from its file.
playground() {
	go test -count=1 -vet=off ./.ci/playground
}

# publish TAG puts the tree in a tagged repository and points the go command at
# it. Other modules come from the module cache, so nothing uses the network.
publish() {
	local repository=$work/repository
	go mod download
	cp -a . "$repository"
	rm -rf "$repository/.git"
	git -C "$repository" init --quiet
	git -C "$repository" add .
	git -C "$repository" -c user.name=CI -c user.email=ci@example.invalid commit --quiet -m Release
	git -C "$repository" tag "$1"
	GOPROXY=file://$(go env GOMODCACHE)/cache/download
	export GOPROXY GOPRIVATE=$module GONOPROXY=$module GOSUMDB=off
	export GOMODCACHE=$work/modules GOFLAGS="$GOFLAGS -modcacherw"
	export GIT_ALLOW_PROTOCOL=file GIT_CONFIG_COUNT=1
	export GIT_CONFIG_KEY_0=url.file://$repository.insteadOf GIT_CONFIG_VALUE_0=https://$module
}

# The program installs from git, and another module can use the library.
installed() {
	local tag=v0.999.0
	publish $tag
	cp -r .ci/consumer "$work"
	cd "$work/consumer"

	GOBIN=$work/bin go install "$module/cmd/cegio@$tag"
	expect "cegio $tag" "$work/bin/cegio" --version
	expect "$small_optimum" "$work/bin/cegio" solve -e "$small_problem"

	go mod init example.com/consumer
	go get "$module@$tag"
	go run .
}
