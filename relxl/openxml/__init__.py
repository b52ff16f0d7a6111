"""The parts of an Office file, which the add-ins and the templates are built from."""
