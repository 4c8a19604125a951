"""XLSForms, the forms of KoboToolbox, ODK and SurveyCTO, read and written."""
