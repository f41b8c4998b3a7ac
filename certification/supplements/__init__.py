"""What is added to a design after it was entered: figures that were left empty, and the parts of a combination."""
