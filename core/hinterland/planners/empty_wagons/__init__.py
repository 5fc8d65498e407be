"""Empty wagons: which of them move where on which day of the model week. After Blom (2014)."""
