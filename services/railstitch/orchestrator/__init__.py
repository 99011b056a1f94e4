"""Line-ups, cuts, the planning methods and the chief dispatcher's API."""
