# Written for this release. It stays as it is, and prints commands.txt.
enumcsv count orders.csv -s inferred.json --json --threads 1
enumcsv check orders.csv --schema inferred.json --json
enumcsv convert orders.csv -s inferred.json --newline lf --out-delimiter ";" --limit 5
enumcsv convert orders.csv -s inferred.json --to jsonl --only-schema --limit 3
printf 'title\n1|NA\n# note\n2\n' | enumcsv convert - --names a,b -d "|" --skip-lines 1 --comment "#" --ragged pad --to jsonl
printf '1,oak\n2,elm\n' | enumcsv convert - --no-header --no-quote --to jsonl
enumcsv check orders.csv -s inferred.json --no-header >/dev/null 2>&1 || echo "exit $?"
