#!/usr/bin/env bash
# Runs a throw-away cluster of real processes on loopback until Ctrl-C: PostgreSQL, Redis, silos and a gateway.
#   usage: local-cluster.sh [SILOS]   default 2
#   CARRYOVER_PROGRAM   the program; default: carryover on the PATH, else this clone's, built first
#   CARRYOVER_PORT      the gateway's port; default 8080
#   CARRYOVER_TOKEN     default: a random one
set -euo pipefail

fail() { echo "$*" >&2; exit 1; }
random() { od -An -N16 -tx1 /dev/urandom | tr -d ' \n'; }
listening() { (: <"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }

silos=${1:-2}
[[ $silos =~ ^[1-9][0-9]?$ ]] || { echo "SILOS is '$silos'; give a number from 1 to 99." >&2; exit 2; }
gateway_port=${CARRYOVER_PORT:-8080}
! listening "$gateway_port" || fail "Port $gateway_port is taken; set CARRYOVER_PORT to another."

# Debian keeps the server's programs off the PATH.
PATH=$PATH:$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
for tool in initdb postgres redis-server curl; do
  command -v "$tool" >/dev/null || fail "$tool is missing. On Debian: apt-get install postgresql redis-server curl"
done

program=${CARRYOVER_PROGRAM:-$(command -v carryover || true)}
if [ -z "$program" ]; then
  project=$(cd "$(dirname "$0")/../src/Carryover.Cli" && pwd)
  dotnet build "$project" --verbosity quiet >&2
  program=$project/bin/Debug/net10.0/carryover
fi

folder=$(mktemp -d)
pids=() names=()

# In reverse, so that the members can still reach Redis to leave.
stop() {
  trap '' INT TERM HUP
  for ((i = ${#pids[@]} - 1; i >= 0; i--)); do
    # To PostgreSQL, TERM means to wait for every client.
    kill "-$([ "${names[i]}" = postgres ] && echo INT || echo TERM)" "${pids[i]}" 2>/dev/null || true
    wait "${pids[i]}" 2>/dev/null || true
  done
  rm -rf "$folder"
}
trap stop EXIT
trap 'exit 0' INT TERM HUP

# In a process group of its own, so that Ctrl-C reaches only this script.
start() {
  set -m
  "${@:2}" </dev/null >"$folder/$1.log" 2>&1 &
  set +m
  pids+=("$!") names+=("$1")
}

# Waits until the command succeeds, and gives up with the log of any process that has ended.
await() {
  local deadline=$((SECONDS + 120))
  until "${@:2}"; do
    for i in "${!pids[@]}"; do
      kill -0 "${pids[i]}" 2>/dev/null || fail "${names[i]} ended: $(tail -n 20 "$folder/${names[i]}.log")"
    done
    ((SECONDS < deadline)) || fail "$1 is not ready after two minutes: $(tail -n 20 "$folder/$1.log")"
    sleep 0.2
  done
}
ready() { curl --silent --fail --noproxy '*' --max-time 5 --output /dev/null "http://127.0.0.1:$1/health/ready"; }

# Below the range from which the kernel gives out ports to clients.
port=$((20000 + RANDOM % 10000))
next_port() {
  while ((++port == gateway_port)) || listening "$port"; do :; done
}

password=$(random)
mkdir -m 700 "$folder/postgres"
echo "$password" >"$folder/postgres/password"
as_owner=(env)
if [ "$(id -u)" -eq 0 ]; then
  # PostgreSQL refuses to run as root.
  chmod 711 "$folder"
  chown -R nobody "$folder/postgres"
  as_owner=(env --chdir=/ setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups)
fi
umask 077
"${as_owner[@]}" initdb --pgdata "$folder/postgres/data" --username carryover --pwfile "$folder/postgres/password" \
  --auth scram-sha-256 --encoding UTF8 --no-locale --no-sync >/dev/null

next_port
start postgres "${as_owner[@]}" postgres -D "$folder/postgres/data" -h 127.0.0.1 -p "$port" -k '' -c max_connections=$((100 + 5 * silos))
export CARRYOVER_DATABASE="Host=127.0.0.1;Port=$port;Database=postgres;Username=carryover;Password=$password"

next_port
printf 'bind 127.0.0.1\nport %s\nsave ""\ndir "%s"\nrequirepass %s\n' "$port" "$folder" "$password" >"$folder/redis.conf"
start redis redis-server "$folder/redis.conf"
export CARRYOVER_REDIS="127.0.0.1:$port,password=$password"

export CARRYOVER_TOKEN=${CARRYOVER_TOKEN:-$(random)}
cores=$(getconf _NPROCESSORS_ONLN)
http_ports=()
for ((n = 1; n <= silos; n++)); do
  next_port && silo_port=$port
  next_port && client_port=$port
  next_port && http_ports[n]=$port
  start "silo-$n" "$program" silo --silo-port "$silo_port" --gateway-port "$client_port" --listen "http://127.0.0.1:$port" \
    --threads $(((cores + silos - 1) / silos)) --drain 2s
done
start gateway "$program" gateway --listen "http://127.0.0.1:$gateway_port"

for ((n = 1; n <= silos; n++)); do
  await "silo-$n" ready "${http_ports[n]}"
done
await gateway ready "$gateway_port"

for i in "${!pids[@]}"; do
  echo "${names[i]}: process ${pids[i]}, log $folder/${names[i]}.log" >&2
done
echo "Ready; Ctrl-C stops the cluster and deletes its data. In another terminal:" >&2
printf 'export CARRYOVER_SERVER=%s CARRYOVER_TOKEN=%q\n' "http://127.0.0.1:$gateway_port" "$CARRYOVER_TOKEN"

# The rest goes on when one process is killed, which is how to try out a failure.
wait
