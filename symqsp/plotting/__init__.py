"""Pictures of results. They are drawn from accurate samples, and prove nothing."""
