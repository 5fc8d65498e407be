"""The methods of Bij de Vaate (2022). Numbers of sections, algorithms and equations are those of that thesis."""
