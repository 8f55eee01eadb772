# shellcheck shell=bash
# Builds the module against an installed ns-3, or inside an ns-3 tree.

# shellcheck source=utils/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

libraries=(libeigen3-dev libgsl-dev libboost-dev)
optional=(libmatio-dev nec2c gnuplot-nox fonts-dejavu-core ccache)
linters=(clang++:clang clang-format:clang-format clang-tidy:clang-tidy shellcheck:shellcheck flake8:flake8 mypy:mypy
    sphinx-build:python3-sphinx python3-numpy)
unpackers=(dpkg-dev bzip2 xz-utils)
export linters

need_build_tools() {
    need c++:g++ cmake:cmake ninja:ninja-build "${libraries[@]}" "$@"
    if is_debian_12; then
        (install_packages "${optional[@]}") || say "those are optional, so this goes on without them"
    fi
}

# build_installed FLAVOUR TARGET... builds in the cache, and sets build_dir.
# The array cmake_options is applied when a flavour is first configured.
build_installed() {
    local flavour=$1 launcher=()
    shift
    need_build_tools libns3-dev
    build_dir=$cache/$flavour-$(cksum <<<"$root" | cut -d ' ' -f 1)
    mkdir -p "$build_dir"
    lock "$build_dir/lock"
    export CCACHE_BASEDIR=$root CCACHE_SLOPPINESS=pch_defines,time_macros
    if [[ ! -f $build_dir/build.ninja ]]; then
        say "building in $build_dir"
        if command -v ccache >/dev/null; then launcher=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
        cmake -S "$root" -B "$build_dir" -G Ninja "${launcher[@]}" "${cmake_options[@]}" >&2 ||
            die "please install your system's equivalents of these Debian packages:" \
                "libns3-dev ${libraries[*]}, and optionally ${optional[*]}." \
                "Or set NS3_DIR to an ns-3 source tree."
    fi
    ninja -C "$build_dir" -j "$jobs" "$@" 2>&1 |
        { grep --line-buffered -v -e '^ninja: Entering' -e '^ninja: no work' >&2 || true; } ||
        die "the build failed"
    unlock
}
cmake_options=()

# Sets tree to the one that NS3_DIR names.
get_named_tree() {
    tree=$(cd "$NS3_DIR" 2>/dev/null && pwd) || die "NS3_DIR is $NS3_DIR, which is not a directory"
}

# Let a tree's programs be started without ./ns3 or ./waf.
use_tree_libraries() { export LD_LIBRARY_PATH=$1/build/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}; }

# Make this checkout the tree's contrib/mamp, and configure the tree if it does not build it yet.
prepare_tree() {
    local tree=$1 modules
    [[ -x $tree/ns3 || -x $tree/waf ]] || die "NS3_DIR is $tree, which is not an ns-3 source tree"
    need_build_tools python3:python3
    if [[ ! -e $tree/contrib/mamp ]]; then
        say "linking this checkout to $tree/contrib/mamp"
        ln -sfn "$root" "$tree/contrib/mamp"
    fi
    [[ $tree/contrib/mamp -ef $root ]] || die "$tree/contrib/mamp is another copy of the module; run that copy's utils"
    if [[ -x $tree/waf ]]; then
        cmp -s "$root/wscript-compat/wscript" "$root/wscript" || cp "$root/wscript-compat/wscript" "$root"
        [[ -d $tree/build/contrib/mamp/examples ]] ||
            (cd "$tree" && ./waf configure --enable-examples --enable-tests --disable-python --disable-werror --enable-modules=mamp) >&2
        return
    fi
    if grep -qs 'mamp-minimal' "$tree"/.lock-ns3_* && grep -qs 'ENABLE_TESTS = True' "$tree"/.lock-ns3_*; then
        return
    fi
    # A tree that is configured already keeps its profile and its other modules.
    local options=(--enable-examples --enable-tests)
    if ! compgen -G "$tree/.lock-ns3_*" >/dev/null; then
        modules=mamp
        if [[ -d $tree/contrib/nr ]]; then modules+=";nr"; fi
        options+=(-G Ninja "--enable-modules=$modules" --filter-module-examples-and-tests=mamp)
    else
        modules=$(sed -n 's/^NS3_ENABLED_MODULES:STRING=//p' "$tree"/cmake-cache/CMakeCache.txt 2>/dev/null || true)
        if [[ -n $modules && ";$modules;" != *";mamp;"* ]]; then options+=("--enable-modules=$modules;mamp"); fi
    fi
    (cd "$tree" && ./ns3 configure "${options[@]}" -- "${cmake_options[@]}") >&2
    grep -qs 'mamp-minimal' "$tree"/.lock-ns3_* ||
        die "ns-3 left out mamp's programs; see above. It needs ${libraries[*]} or their equivalents."
}

# build_tree TREE [TARGET] builds one program, or everything.
build_tree() {
    local tree=$1
    shift
    mkdir -p "$cache"
    lock "$cache/tree-$(cksum <<<"$tree" | cut -d ' ' -f 1).lock"
    prepare_tree "$tree"
    if [[ -x $tree/waf ]]; then
        (cd "$tree" && ./waf build -j "$jobs") >&2
    elif (($# == 0)) && [[ -f $tree/cmake-cache/CMakeCache.txt ]]; then
        # ./ns3 always leaves one core idle. Without its CLICOLOR, a rerun of CMake would change the
        # compiler's flags and rebuild the whole tree.
        CLICOLOR=1 cmake --build "$tree/cmake-cache" -j "$jobs" >&2
    else
        (cd "$tree" && ./ns3 build "$@") >&2
    fi
    unlock
}

# Print the path of a program that build_tree has built.
find_in_tree() {
    local tree=$1 pattern="/ns3[^/']*-$2(-default|-debug|-optimized|-release)?'"
    if [[ -x $tree/waf ]]; then
        grep -ohE "[^']*$pattern" "$tree/build/build-status.py" | sed "s/'\$//; s|^[^/]|$tree/&|"
    else
        grep -ohE "[^']*$pattern" "$tree"/.lock-ns3_* | sed "s/'\$//"
    fi | sed -n 1p
}

# build_programs PROGRAM... builds programs of examples/, in NS3_DIR if that is set. Sets executables.
build_programs() {
    local program programs
    # A file named -report.cc is a program's output, and no program.
    programs=$(find "$root/examples" -name '*.cc' ! -name 'mamp-*-report.cc' | sed 's|.*/||; s/\.cc$//' | sort | xargs)
    for program; do
        [[ " $programs " == *" $program "* ]] || die "there is no program '$program'. The programs are: $programs"
        if [[ $program == mamp-nr-* && ! -d ${NS3_DIR:-/nowhere}/contrib/nr ]]; then
            die "$program needs 5G-LENA: set NS3_DIR to an ns-3 tree that has it in contrib/nr"
        fi
    done
    if [[ -z ${NS3_DIR:-} ]]; then
        # A precompiled header pays only from the third program on.
        cmake_options=(-DMAMP_PRECOMPILE=OFF)
        build_installed build "$@"
        executables=("${@/#/"$build_dir/bin/"}")
        return
    fi
    get_named_tree
    use_tree_libraries "$tree"
    executables=()
    for program; do
        build_tree "$tree" "$program"
        executables+=("$(find_in_tree "$tree" "$program")")
    done
}

# Unpack Debian's ns-3 source in the cache, leaving the system's apt settings alone. Sets tree.
get_debian_tree() {
    tree=$cache/ns-3.37
    [[ ! -d $tree ]] || return 0
    install_packages "${unpackers[@]}" || die "--contrib needs Debian 12; elsewhere, set NS3_DIR to an ns-3 tree"
    local apt=$cache/apt mirror
    rm -rf "$apt"
    mkdir -p "$apt"/{lists/partial,cache,parts}
    local options=(-qq -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt/cache" -o "APT::Sandbox::User=$(id -un)")
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
        awk '($1 == "bookworm" || $1 == "oldstable") && $2 == "main" && !seen++ { print $3 }')
    [[ -n $mirror ]] || die "apt knows no mirror of Debian 12"
    echo "deb-src $mirror bookworm main" >"$apt/sources.list"
    options+=(-o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/parts")
    say "getting Debian's ns-3 source into $tree"
    (cd "$apt" && apt-get "${options[@]}" update && apt-get "${options[@]}" source ns3) >&2
    mv "$apt"/ns3-*/ns-3.37 "$tree"
    rm -rf "$apt"
}
