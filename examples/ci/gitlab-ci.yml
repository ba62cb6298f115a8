# Save as .gitlab-ci.yml, with the job that you need. Accept today's findings once, and commit the file:
#   rectcheck check chip.gds --rules rules.drc --write-baseline chip.baseline.json
#   rectcheck overlaps parcels.geojson --id-field parcel_id --write-baseline parcels.baseline.json
# rules.drc is a KLayout script, such as your foundry's. Give it its switches with --set NAME=VALUE.
default:
  image: golang:1.26
  before_script:
    - apt-get update && apt-get install -y ruby
    - go install github.com/rectcheck/rectcheck/cmd/rectcheck@latest

design-rules:
  script:
    - >
      rectcheck check chip.gds --rules rules.drc --baseline chip.baseline.json
      --output report.html --output report.lyrdb --output report.xml
      --cache .rectcheck
  cache:
    key: rectcheck
    paths: [.rectcheck]
    when: always
  artifacts:
    when: always
    expose_as: Design rule report
    paths: [report.html, report.lyrdb]
    reports:
      junit: report.xml

map-overlaps:
  script:
    - >
      rectcheck overlaps parcels.geojson --id-field parcel_id --baseline parcels.baseline.json
      --output overlaps.html --output overlaps.geojson --output overlaps.xml
  artifacts:
    when: always
    expose_as: Overlap report
    paths: [overlaps.html, overlaps.geojson]
    reports:
      junit: overlaps.xml
