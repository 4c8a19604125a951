"""Read and write XLSForms, the form format of KoboToolbox, ODK and SurveyCTO."""
