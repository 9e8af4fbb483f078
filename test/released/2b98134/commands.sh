# Written for this release. It stays as it is, and prints commands.txt.
enumcsv convert vendor.csv -s mapping.json --target team.json --newline lf
enumcsv convert next.csv -s mapping.json --target team.json --to jsonl
enumcsv infer next.csv -s mapping.json --target team.json | pick '[it.columns.size.aliases, it.columns.weight.from, it.unknown]'
enumcsv infer vendor.csv -s open.json --target team.json --aliases sheet.csv | pick 'it.columns.size.aliases'
enumcsv infer vendor.csv --target team.json --merge-suggested --unknown left.csv -o new.json || pick 'it.unknown' <new.json
enumcsv check next.csv -s inferred.json --strict
enumcsv convert next.csv -s inferred.json --deltas -o out.parquet && head -c 4 out.parquet
