export const HELP = `lucifmt formats and lints Starlark configuration as lucicfg does, fixes what it can, finds
what lucicfg and LUCI's services would refuse, and writes the generated files.

Usage:
  lucifmt [--check | --fix | --diff] [options] [path...]
  lucifmt generate SCRIPT    write the generated files, as lucicfg generate does
  lucifmt explain [check]    describe one check, or list them all
  lucifmt lsp                run the language server on standard input and output
  lucifmt fmt | lint ...     stand in for lucicfg's subcommands, with their flags

A directory is searched for *.star files. The default path is . and - is standard input.

Modes:
  --check                 report findings, formatting included, and write nothing (default)
  --fix                   apply safe fixes, format, write, and report what remains
  --diff                  print what --fix would write, as a patch

Options:
  --checks LIST           change the checks: [none|default|all,] +name, -name, ...
  --unsafe-fixes          also apply fixes that could change behaviour
  --output-format FORMAT  text (default), concise, json, sarif, github, gerrit or csv
  --errors-only           leave out warnings
  --statistics            count the findings of each check, in place of listing them
  --watch                 run again whenever a file or its configuration changes
  --show-files            print the files that would be checked
  --show-config           print the root, rule and check list of each path, and where they come from
  --show-declarations     list the builders, views and all else that the project declares;
                          with --since, only what has changed
  --show-changes          show what your changes since HEAD, or since --since, do to the generated files
  --name PATTERN          with these two: show those that match in full; * is a wildcard
  --rule NAME             with --show-declarations: only those of a rule, such as luci.builder
  --where PATH=PATTERN    with --show-declarations: only those with a value, as in dimensions.os=Mac*
  --exclude PATTERN       skip files, in .gitignore syntax; repeatable
  --include PATTERN       check more files than *.star, in .gitignore syntax; repeatable
  --since REF             report only what your changes since a git ref can affect
  --fetch                 download missing remote packages first, with git
  --package @NAME=DIR     read a remote package from this directory; repeatable
  --max-steps N           stop evaluating an entry script after N steps; 0 for no limit
  --baseline FILE         findings recorded in FILE do not fail the run
  --update-baseline       record the current findings in the baseline
  --plugin FILE           load extra checks from a JavaScript module; repeatable
  --stdin-filename PATH   where the text on standard input would live
  --jobs N                use at most N threads (default: as many as pay off, up to one for each core)
  --no-cache              neither read nor write the cache
  --color WHEN            auto (default), always or never; NO_COLOR is honoured
  --quiet                 no summary and no progress
  --version, --help

Exit status: 0 if no error remains, 1 if some do, 2 if lucifmt could not do its job. Warnings
never fail a run. The summary says if a project was not evaluated whole; to fail then, pass
--checks +incomplete-evaluation.

Examples:
  lucifmt                                  check everything below this directory
  lucifmt --fix infra/config               format and fix a tree
  lucifmt --checks +validate               also fail on what lucicfg validate would refuse
  lucifmt --fix --checks +validate         fix, regenerate, and check
  lucifmt --fix --checks none,+formatting  only format
  lucifmt --show-changes --since origin/main
  lucifmt --show-declarations --name 'ci/*'
  lucifmt --since origin/main --output-format github
`;

export const LUCICFG_HELP = `These stand in for lucicfg's subcommands. Flags take one or two dashes.

Usage:
  lucifmt fmt [-dry-run] [-json-output FILE] [path...]        format files
  lucifmt fmt -stdio NAME                                     format standard input as the file NAME
  lucifmt lint [-checks LIST] [-json-output FILE] [path...]   report findings
  lucifmt generate [flags] SCRIPT                             write the generated files

Flags of generate:
  -force                   write all files whose bytes differ, and take a newer project unproved
  -config-dir DIR          write there, and not where the script says; - prints all files
  -tracked-files GLOBS     write and delete only these files; comma-separated
  -emit-to-stdout FILE     print one generated file, and write nothing
  -var NAME=VALUE          set a variable that has expose_as; repeatable
  -repo-override REPO=DIR  read HOST.googlesource.com/PATH/+/REF from a checkout; repeatable
  -package @NAME=DIR       read one remote package from a directory; repeatable
  -max-steps N             stop after N steps; by default there is no limit
  -log-level LEVEL         debug, info (default), warning or error
  -json-output FILE        write the result as JSON

Reports go to standard error. The exit status is 0 or 1.
`;
