site_name: hullcollapse
theme:
  name: material
  font: false
markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
validation:
  anchors: warn
  omitted_files: warn
nav:
  - index.md
  - tutorial.md
  - editor.md
  - choosing.md
  - Reference:
      - file-format.md
      - details.md
      - spreadsheets.md
      - importing.md
      - ocx.md
      - commands.md
      - warnings.md
      - findings.md
      - methods.md
      - finite-elements.md
      - rules.md
      - along.md
      - corrosion.md
      - studies.md
      - sizing.md
      - own-formula.md
      - python.md
      - upgrading.md
  - Evidence:
      - theory.md
      - validation.md
      - speed.md
  - architecture.md
