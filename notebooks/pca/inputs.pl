% All that can happen to the pump in pump.pl from outside. Each input may come at any time, any number of times, and
% together with others.

#input happens(start_button_pressed, T).
#input happens(stop_button_pressed, T).
#input happens(patient_bolus_requested, T).

% The rate of a bolus is the VTBI over its duration, which is not linear. So the durations are listed: with the default
% settings, the shortest that is allowed, an hour, and the longest.
#input happens(clinician_bolus_requested(D), T) :- ordered_duration(D).
ordered_duration(30).
ordered_duration(60).
ordered_duration(360).

#input happens(flow_over_tolerance, T).
#input happens(flow_under_tolerance, T).
#input happens(flow_within_tolerance, T).
#input happens(free_flow, T).
#input happens(flow_stopped, T).
#input happens(hazard_detected(K), T) :- hazard(K).
