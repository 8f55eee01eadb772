"""The examples that test.py runs, as (command, run it, run it under valgrind)."""

SMALL = "--parasitic=8 --bits=3 --samples=300"
SHORT = "--ues=3 --duration=50ms --warmUp=20ms"

cpp_examples = [
    (command, "True", "False")
    for command in [
        "mamp-minimal",
        "mamp-pattern --on=3,6,12,13 --phases=0,90",
        "mamp-impedance",
        "mamp-bler-curves",
        "mamp-beam-steering",
        "mamp-stock-device",
        "mamp-approximation-error --maxOn=2",
        "mamp-training-cost --parasitic=8 --maxOn=2",
        f"mamp-train-codebook {SMALL} --testSamples=300 --references",
        f"mamp-custom-solver {SMALL} --testSamples=300",
        f"mamp-beamforming-gain {SMALL} --testSamples=300 --baselines=2,4",
        f"mamp-co-design {SMALL} --testSamples=300 --coupling=induced-emf --xOn=0 --spacing=1",
        f"mamp-online-adaptation {SMALL} --ues=8 --duration=400ms",
        f"mamp-umi-link-snr {SMALL} {SHORT}",
        f"mamp-umi-throughput {SMALL} {SHORT} --cells=2 --csi=pilots --transport=tcp",
    ]
]

python_examples: list = []
