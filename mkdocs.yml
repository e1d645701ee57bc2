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
  - Getting started:
      - index.md
      - tutorial.md
      - editor.md
      - choosing.md
      - glossary.md
  - How to:
      - spreadsheets.md
      - importing.md
      - rules.md
      - corrosion.md
      - along.md
      - sizing.md
      - studies.md
      - finite-elements.md
      - python.md
      - scripts.md
      - own-formula.md
  - Reference:
      - file-format.md
      - details.md
      - ocx.md
      - commands.md
      - api.md
      - methods.md
      - warnings.md
      - findings.md
      - upgrading.md
      - architecture.md
  - Theory and validation:
      - theory.md
      - validation.md
      - speed.md
