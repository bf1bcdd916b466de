% The default settings of the pump in pump.pl. Times are in minutes and volumes in ml.

basal_rate(1/10).            % the steady flow
vtbi(1).                     % "volume to be infused": what one bolus adds to the basal flow
patient_bolus_rate(1).       % how fast a patient bolus adds it
max_flow_rate(5/3).          % the cap on a bolus's flow; it must be above the basal rate
min_bolus_gap(30).           % from the end of one patient bolus to the next
dose_limit(53/2, 240).       % at most V ml in any P minutes
reservoir(1000).             % the contents at time 0
max_time(7200).              % the end of the timeline: five days
dose_protection(original).   % or fixed, or none
