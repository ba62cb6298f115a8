# Save as .pre-commit-config.yaml, with the hook that you need, and run `pre-commit install`.
# rectcheck must be on the PATH. Accept today's findings once, and commit the file:
#   rectcheck check chip.gds --rules sky130 --write-baseline chip.baseline.json
#   rectcheck overlaps parcels.geojson --id-field parcel_id --write-baseline parcels.baseline.json
repos:
  - repo: local
    hooks:
      - id: design-rules
        name: design rules
        language: system
        entry: rectcheck check chip.gds --rules sky130 --baseline chip.baseline.json
        files: ^chip\.(gds|baseline\.json)$
        pass_filenames: false
      - id: map-overlaps
        name: map overlaps
        language: system
        entry: rectcheck overlaps parcels.geojson --id-field parcel_id --baseline parcels.baseline.json
        files: ^parcels\.(geojson|baseline\.json)$
        pass_filenames: false
