# What every script of a case can call.

# `! COMMAND` does not stop a script under `set -e`.
not() {
  if "$@"; then
    echo "should not hold: $*" >&2
    exit 1
  fi
}

# Waits until COMMAND holds. The case's time limit ends a wait in vain.
eventually() {
  until "$@"; do sleep 0.05; done
}

# Whether each process of the file, one id to a line, has ended. A zombie has.
all_ended() {
  test -s "$1" || return 1
  local pid
  for pid in $(cat "$1"); do
    if grep -qs '^State:.[^ZX]' "/proc/$pid/status"; then return 1; fi
  done
}

# Commits the working folder, and makes it a repository if it is none.
commit_all() {
  git rev-parse --git-dir >/dev/null 2>&1 || git init -q -b main
  git add -A
  git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm "${1:-commit}"
}
