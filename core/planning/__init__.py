"""What follows from a result for plans, prices and the choice of turbine."""
