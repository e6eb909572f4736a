from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("usage", "0004_warnings_and_moved_calls"),
    ]

    operations = [
        migrations.AlterField(
            model_name="suspensegroup",
            name="reason",
            field=models.CharField(
                choices=[
                    ("unreadable", "unreadable record"),
                    ("not_access", "not an access call"),
                    ("unbilled_type", "record type not billed"),
                    ("bad_cic", "bad CIC"),
                    ("unknown_trunk", "unknown trunk"),
                    ("between_routes", "call between two routes"),
                    ("unknown_office", "unknown office"),
                    ("ambiguous_date", "ambiguous date"),
                    ("bad_time", "bad time"),
                    ("zone_conflict", "time zone conflict"),
                    ("length_mismatch", "duration contradicts the times"),
                    ("bad_length", "bad length"),
                    ("implausible_length", "implausible length"),
                    ("destroyed_number", "destroyed number"),
                    ("bad_direction", "bad direction"),
                    ("unknown_service", "unknown service"),
                    ("bad_voip_flag", "bad VoIP flag"),
                    ("unknown_cic", "unknown CIC"),
                    ("ambiguous_route", "ambiguous route"),
                    ("account_not_open", "account not open"),
                    ("purged_day", "day already purged"),
                    ("split_call", "call partly imported before"),
                ],
                max_length=20,
            ),
        ),
    ]
