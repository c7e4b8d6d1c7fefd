"""Released functions and classes that the robot no longer uses, built on what took their place."""
