site_name: hullcollapse
theme:
  name: material
  font: false
  features:
    # Without a right sidebar, the 100 columns of a command's output fit the page.
    - toc.integrate
    - navigation.footer
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            extensions: [tools/api_reference.py]
            docstring_style: numpy
            docstring_section_style: list
            # Options and fields are documented, although they are not in the signature.
            docstring_options: {warn_unknown_params: false, warn_missing_types: false}
            heading_level: 3
            # A class's docstring lists its attributes. The page names any public method.
            members: false
            separate_signature: true
            line_length: 88
            show_bases: false
            show_overloads: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_symbol_type_heading: true
markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.snippets:
      base_path: !relative $config_dir
      check_paths: true
  - pymdownx.superfences
validation:
  anchors: warn
  omitted_files: warn
nav:
  - Getting started:
      - Overview: index.md
      - tutorial.md
      - editor.md
      - assessment.md
      - choosing.md
      - glossary.md
  - Describe a section:
      - reshaping.md
      - spreadsheets.md
      - importing.md
      - corrosion.md
      - details.md
  - Check a design:
      - load-cases.md
      - rules.md
      - along.md
      - sizing.md
  - Light craft:
      - aluminium.md
      - frames.md
  - Ships in service:
      - gaugings.md
      - life.md
      - casualty.md
  - Further studies:
      - studies.md
      - interaction.md
      - reliability.md
      - finite-elements.md
  - Python:
      - python.md
      - scripts.md
      - own-formula.md
      - api.md
  - Reference:
      - file-format.md
      - ocx.md
      - commands.md
      - methods.md
      - buckling.md
      - warnings.md
      - findings.md
      - upgrading.md
      - architecture.md
  - Theory and validation:
      - theory.md
      - validation.md
      - speed.md
