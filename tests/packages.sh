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
# Compiling ahead takes most of a minute, so only the program's own assembly is; the first-plan benchmark has it all.
cat > clone/Directory.Build.targets <<'END'
<Project>
  <Target Name="CompileOneAhead" BeforeTargets="_PrepareForReadyToRunCompilation">
    <ItemGroup>
      <PublishReadyToRunExclude Include="@(ResolvedFileToPublish->'%(Filename)%(Extension)')" Exclude="carryover.dll" />
    </ItemGroup>
  </Target>
</Project>
END
dotnet pack clone/src/Carryover.Cli -v q -o feed -p:Version="$version" -p:RuntimeIdentifiers="$runtime"
awk '/^```csharp/ { file = "example-" ++n ".cs"; next } /^```/ { file = "" } file { print > file }' clone/docs/library.md
rm -rf clone
ls -lh feed

dotnet tool install carryover --tool-path tools --source feed --version "$version"
# The signature of a ReadyToRun header.
grep -qaP 'RTR\x00' "$(find tools -name carryover.dll)"
export CARRYOVER_HOME="$work/home"
tools/carryover init sample
tools/carryover plan --config sample/plan.yaml --out sample/out
[ "$(grep -c ',ok,true,' sample/out/summary.csv)" -eq 4 ]

# The programs are the manual's own examples, under the invariant globalization that containers often have.
dotnet new console -o user --no-restore >/dev/null
dotnet add user package Carryover.Planning --version "$version" --no-restore >/dev/null
dotnet restore user -v q -p:RestoreAdditionalProjectSources="$work/feed"
for example in example-*.cs; do
  cat "$example" > user/Program.cs
  dotnet run --project user --no-restore -p:InvariantGlobalization=true | tee -a answer
done
grep -q 'met: True' answer
grep -q '^14 staff' answer
grep -q 'served in time' answer
echo "The tool and the libraries work from their packages."
