#!/usr/bin/env bash
# Packs the tool and the libraries from a clone of the last commit, installs them elsewhere, and uses both.
set -euo pipefail
repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
work=$(mktemp -d)
version="0.0.0-check$$"
trap 'rm -rf "$work" "${NUGET_PACKAGES:-$HOME/.nuget/packages}"/carryover*/"$version"' EXIT
cd "$work"

git -c advice.detachedHead=false clone -q "file://$repository" clone
runtime=$(dotnet --info | awk '$1 == "RID:" { print $2; exit }')
dotnet pack clone/src/Carryover.Planning -v q -o feed -p:Version="$version"
dotnet pack clone/src/Carryover.Core -v q -o feed -p:Version="$version"
dotnet pack clone/src/Carryover.Cli -v q -o feed -p:Version="$version" -p:RuntimeIdentifiers="$runtime"
awk '/^```csharp/ { inside = 1; next } /^```/ { inside = 0 } inside' clone/docs/library.md > Program.cs
rm -rf clone
ls -lh feed

dotnet tool install carryover --tool-path tools --source feed --version "$version"
export CARRYOVER_HOME="$work/home"
tools/carryover init sample
tools/carryover plan --config sample/plan.yaml --out sample/out
[ "$(grep -c ',ok,true,' sample/out/summary.csv)" -eq 4 ]

# The program is the manual's own example.
dotnet new console -o user --no-restore >/dev/null
mv Program.cs user/
dotnet add user package Carryover.Planning --version "$version" --no-restore >/dev/null
dotnet build user -v q -p:RestoreAdditionalProjectSources="$work/feed"
dotnet run --project user --no-build | tee answer
grep -q '^14 staff' answer
grep -q 'served in time' answer
echo "The tool and the libraries work from their packages."
