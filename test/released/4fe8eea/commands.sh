# Written for this release. It stays as it is, and prints commands.txt.
enumcsv convert tickets.csv -s stored.json --only-schema --to jsonl --limit 2
enumcsv convert tickets.csv -s inferred.json --file-column from --newline lf --limit 2
enumcsv clean tickets.csv -s stored.json --empty-nulls --limit 2
enumcsv check tickets.csv -s inferred.json --strict
enumcsv check tickets.csv -s stored.json --strict --json | pick 'it.objections.length'
enumcsv infer tickets.csv --merge-suggested | pick 'it.columns.state.aliases'
printf 'state\nLost\n' | enumcsv infer - -s inferred.json | pick 'it.columns.state.members'
enumcsv count tickets.csv --by state --sum hours --json | pick 'it.groups'
enumcsv convert tickets.csv -s inferred.json --no-deltas -o out.parquet && head -c 4 out.parquet
enumcsv page -s stored.json -o importer.html && head -c 15 importer.html
