"""Build the shell finite element model of a whole section, independently of any solver.

Start at `section.section_model`. It chooses the model's length (`framing`), uses symmetry where it
can (`half`), divides the plating into plate fields (`chain`, `fields`), meshes them (`plating`) and
adds the stiffeners. `preloads` and `pressure_sides` give the residual stress and pressure. Units
and coordinates are those of `hullcollapse.fe.models`.
"""
