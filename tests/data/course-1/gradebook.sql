BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL);
INSERT INTO "alembic_version" VALUES('e43177bfe90b');
CREATE TABLE assignment (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	duedate DATETIME, 
	course_id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name), 
	FOREIGN KEY(course_id) REFERENCES course (id)
);
INSERT INTO "assignment" VALUES('7da11bf87be14eb8aa124b087cb76026','valve_mrl','2027-02-05 17:00:00.000000','relteach');
CREATE TABLE base_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	notebook_id VARCHAR(32) NOT NULL, 
	type VARCHAR(50), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id, type), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "base_cell" VALUES('f630df5fd9934203824a9d29c4bbefa2','r_age-mark','7e4818c2f7744fcc9100be7b6ef18096','GradeCell');
INSERT INTO "base_cell" VALUES('5c3833f537ab4c1b88fd21773a1ad006','mttf-mark','7e4818c2f7744fcc9100be7b6ef18096','GradeCell');
INSERT INTO "base_cell" VALUES('49cbc5c83a25419ca43b0e863cb94a58','r_extra-mark','7e4818c2f7744fcc9100be7b6ef18096','GradeCell');
INSERT INTO "base_cell" VALUES('7854b24d66ff41f692d9a9f3401661ba','mrl-mark','7e4818c2f7744fcc9100be7b6ef18096','GradeCell');
INSERT INTO "base_cell" VALUES('a1ff8a1165914203a5d70db48c59f057','hazard-mark','7e4818c2f7744fcc9100be7b6ef18096','GradeCell');
INSERT INTO "base_cell" VALUES('0f59efa1494549ebaebc1f545bd93665','residual_life-mark','7e4818c2f7744fcc9100be7b6ef18096','GradeCell');
INSERT INTO "base_cell" VALUES('b69b0832939749fa97a23f0256bd5b37','mrl_plot-mark','7e4818c2f7744fcc9100be7b6ef18096','GradeCell');
INSERT INTO "base_cell" VALUES('aed13193f86e410e911af42e39a912dc','why','7e4818c2f7744fcc9100be7b6ef18096','GradeCell');
INSERT INTO "base_cell" VALUES('3bff4b8bab7847c4967cb21a3e53b7b2','student','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
INSERT INTO "base_cell" VALUES('de8f941e4da84182afcb09fa578cbaa0','r_age','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
INSERT INTO "base_cell" VALUES('a0b4f265bb4945368ef22c991760199e','mttf','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
INSERT INTO "base_cell" VALUES('11e0ad5ca6324c959339ee02f281c503','r_extra','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
INSERT INTO "base_cell" VALUES('d155fbf42d064ac1b914aa9d917e6a0d','mrl','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
INSERT INTO "base_cell" VALUES('9474ba9aed07402eb08402489fa17857','hazard','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
INSERT INTO "base_cell" VALUES('c427c320314d406bbd7b359da0a6e26c','residual_life','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
INSERT INTO "base_cell" VALUES('c4727ab7b74d4359b038b446fd79f499','mrl_plot','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
INSERT INTO "base_cell" VALUES('e725b251dec24c61997c59b94011e9be','why','7e4818c2f7744fcc9100be7b6ef18096','SolutionCell');
CREATE TABLE comment (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_comment TEXT, 
	manual_comment TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "comment" VALUES('f43ecdde960e47008c5df80c47197072','55816a59a3ef44b18c57eb6471b89656','3bff4b8bab7847c4967cb21a3e53b7b2',NULL,NULL);
INSERT INTO "comment" VALUES('5dd1686186634f36b6b8584d9ba26a1c','55816a59a3ef44b18c57eb6471b89656','de8f941e4da84182afcb09fa578cbaa0',NULL,NULL);
INSERT INTO "comment" VALUES('151ddb4369cc45ada5f5cede1f4461d7','55816a59a3ef44b18c57eb6471b89656','a0b4f265bb4945368ef22c991760199e','That is the scale. Is the mean equal to it for every shape?',NULL);
INSERT INTO "comment" VALUES('9186bf38fcfb4c579c47d20dda4c6053','55816a59a3ef44b18c57eb6471b89656','11e0ad5ca6324c959339ee02f281c503',NULL,NULL);
INSERT INTO "comment" VALUES('613b82a177634df9a31c4ca47b5c223d','55816a59a3ef44b18c57eb6471b89656','d155fbf42d064ac1b914aa9d917e6a0d',NULL,NULL);
INSERT INTO "comment" VALUES('019c9c45de4046e487dd5d4af731ae8b','55816a59a3ef44b18c57eb6471b89656','9474ba9aed07402eb08402489fa17857',NULL,NULL);
INSERT INTO "comment" VALUES('ee4d6d3d99d443a185a45cc292d14899','55816a59a3ef44b18c57eb6471b89656','c427c320314d406bbd7b359da0a6e26c',NULL,NULL);
INSERT INTO "comment" VALUES('202850200a4a46fe84b720735c5b1ea7','55816a59a3ef44b18c57eb6471b89656','c4727ab7b74d4359b038b446fd79f499','No answer was found.',NULL);
INSERT INTO "comment" VALUES('cbc536088da94b82a95ef7f4b448ad43','55816a59a3ef44b18c57eb6471b89656','e725b251dec24c61997c59b94011e9be',NULL,NULL);
INSERT INTO "comment" VALUES('f9508375646e47f687b87a473b00df4f','61ba1223fc8943dbafa7532fc6c23f94','3bff4b8bab7847c4967cb21a3e53b7b2',NULL,NULL);
INSERT INTO "comment" VALUES('d061c44b827c408db632b82da48f2848','61ba1223fc8943dbafa7532fc6c23f94','de8f941e4da84182afcb09fa578cbaa0',NULL,NULL);
INSERT INTO "comment" VALUES('3f890e0a19864062a1ba0c54737b3e45','61ba1223fc8943dbafa7532fc6c23f94','a0b4f265bb4945368ef22c991760199e',NULL,NULL);
INSERT INTO "comment" VALUES('99810ecd47384b1ba187debf25952b54','61ba1223fc8943dbafa7532fc6c23f94','11e0ad5ca6324c959339ee02f281c503',NULL,NULL);
INSERT INTO "comment" VALUES('6054c9ffdd814eea93ee8a02722ef94f','61ba1223fc8943dbafa7532fc6c23f94','d155fbf42d064ac1b914aa9d917e6a0d',NULL,NULL);
INSERT INTO "comment" VALUES('a7161c28389b4b859dc2089d748c1f56','61ba1223fc8943dbafa7532fc6c23f94','9474ba9aed07402eb08402489fa17857',NULL,NULL);
INSERT INTO "comment" VALUES('ec6f355fdaef4371969f3292aec32099','61ba1223fc8943dbafa7532fc6c23f94','c427c320314d406bbd7b359da0a6e26c',NULL,NULL);
INSERT INTO "comment" VALUES('6322a1a3d5a6411fac486f6258e38721','61ba1223fc8943dbafa7532fc6c23f94','c4727ab7b74d4359b038b446fd79f499',NULL,NULL);
INSERT INTO "comment" VALUES('7e4f8fcf3250469f8b4b8204200cf82e','61ba1223fc8943dbafa7532fc6c23f94','e725b251dec24c61997c59b94011e9be',NULL,'Well argued.');
CREATE TABLE course (
	id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (id)
);
INSERT INTO "course" VALUES('relteach');
INSERT INTO "course" VALUES('default_course');
CREATE TABLE grade (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_score FLOAT, 
	manual_score FLOAT, 
	extra_credit FLOAT, 
	needs_manual_grade BOOLEAN NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "grade" VALUES('d1876a55035d4d318eeebecf2be8a0d1','55816a59a3ef44b18c57eb6471b89656','f630df5fd9934203824a9d29c4bbefa2',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('731eeb7bb98e4aa18e6120f09468936e','55816a59a3ef44b18c57eb6471b89656','5c3833f537ab4c1b88fd21773a1ad006',0.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('f9ab4d29b4a54c3bb0d651f5c2015f87','55816a59a3ef44b18c57eb6471b89656','49cbc5c83a25419ca43b0e863cb94a58',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('f26ee26abbf34076a9d8500ee2a08fb7','55816a59a3ef44b18c57eb6471b89656','7854b24d66ff41f692d9a9f3401661ba',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('1c3d43c33df3433f9190195a7149aa4e','55816a59a3ef44b18c57eb6471b89656','a1ff8a1165914203a5d70db48c59f057',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('3354dff468b8401ea0966f05f4332438','55816a59a3ef44b18c57eb6471b89656','0f59efa1494549ebaebc1f545bd93665',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('5089d1f4cccb475bbe9cfe8414dbc192','55816a59a3ef44b18c57eb6471b89656','b69b0832939749fa97a23f0256bd5b37',0.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('324077b4229545b9afa46995950c5f35','55816a59a3ef44b18c57eb6471b89656','aed13193f86e410e911af42e39a912dc',NULL,NULL,NULL,1);
INSERT INTO "grade" VALUES('ad85e710261840f0ac08e397d6bb900f','61ba1223fc8943dbafa7532fc6c23f94','f630df5fd9934203824a9d29c4bbefa2',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('0344b7b526784e41bbbe9960197a858e','61ba1223fc8943dbafa7532fc6c23f94','5c3833f537ab4c1b88fd21773a1ad006',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('db8447d6c9b845f7ad4cdeccf30fa356','61ba1223fc8943dbafa7532fc6c23f94','49cbc5c83a25419ca43b0e863cb94a58',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('fba6b6350d5043ba92c0e605c8b7fc52','61ba1223fc8943dbafa7532fc6c23f94','7854b24d66ff41f692d9a9f3401661ba',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('518cc66b804e423cb50a65477755b232','61ba1223fc8943dbafa7532fc6c23f94','a1ff8a1165914203a5d70db48c59f057',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('ff7f921450e14fb4afbdac5385b7885e','61ba1223fc8943dbafa7532fc6c23f94','0f59efa1494549ebaebc1f545bd93665',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('acca2bf6edc84eafb9609b7c55635c70','61ba1223fc8943dbafa7532fc6c23f94','b69b0832939749fa97a23f0256bd5b37',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('f97748c1c6304cbbb60b91e35a391e31','61ba1223fc8943dbafa7532fc6c23f94','aed13193f86e410e911af42e39a912dc',NULL,1.5,NULL,0);
CREATE TABLE grade_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "grade_cells" VALUES('f630df5fd9934203824a9d29c4bbefa2',2.0,'code');
INSERT INTO "grade_cells" VALUES('5c3833f537ab4c1b88fd21773a1ad006',2.0,'code');
INSERT INTO "grade_cells" VALUES('49cbc5c83a25419ca43b0e863cb94a58',2.0,'code');
INSERT INTO "grade_cells" VALUES('7854b24d66ff41f692d9a9f3401661ba',3.0,'code');
INSERT INTO "grade_cells" VALUES('a1ff8a1165914203a5d70db48c59f057',2.0,'code');
INSERT INTO "grade_cells" VALUES('0f59efa1494549ebaebc1f545bd93665',3.0,'code');
INSERT INTO "grade_cells" VALUES('b69b0832939749fa97a23f0256bd5b37',2.0,'code');
INSERT INTO "grade_cells" VALUES('aed13193f86e410e911af42e39a912dc',2.0,'markdown');
CREATE TABLE notebook (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	assignment_id VARCHAR(32), 
	kernelspec VARCHAR(1024), 
	PRIMARY KEY (id), 
	UNIQUE (name, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id)
);
INSERT INTO "notebook" VALUES('7e4818c2f7744fcc9100be7b6ef18096','valve_mrl','7da11bf87be14eb8aa124b087cb76026','{"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}');
CREATE TABLE relteach_note (
	topic VARCHAR(256) NOT NULL, 
	student VARCHAR(128) NOT NULL, 
	format INTEGER NOT NULL, 
	value TEXT NOT NULL, 
	PRIMARY KEY (topic, student)
);
INSERT INTO "relteach_note" VALUES('late policy/valve_mrl','',1,'true');
INSERT INTO "relteach_note" VALUES('ids','s001',1,'[]');
INSERT INTO "relteach_note" VALUES('ids','s002',1,'[]');
INSERT INTO "relteach_note" VALUES('ids','s003',1,'[]');
INSERT INTO "relteach_note" VALUES('roster','',1,'true');
INSERT INTO "relteach_note" VALUES('collected/valve_mrl','s001',1,'{"time": "None", "assumed": false, "digest": "80f07b4b50a0", "platform": "Canvas", "sender": "lms:101", "serial": 5001, "reply_prefix": "a_101_5001_"}');
INSERT INTO "relteach_note" VALUES('collected/valve_mrl','s002',1,'{"time": "2027-02-05 17:15:01", "assumed": true, "digest": "80834f32b2aa", "platform": "Canvas", "sender": "lms:102", "serial": 5002, "reply_prefix": "b_LATE_102_5002_"}');
INSERT INTO "relteach_note" VALUES('assumed time/valve_mrl','s002',1,'"2027-02-05 17:15:01"');
INSERT INTO "relteach_note" VALUES('extension/valve_mrl','s003',1,'172800.0');
CREATE TABLE solution_cells (
	id VARCHAR(32) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "solution_cells" VALUES('3bff4b8bab7847c4967cb21a3e53b7b2');
INSERT INTO "solution_cells" VALUES('de8f941e4da84182afcb09fa578cbaa0');
INSERT INTO "solution_cells" VALUES('a0b4f265bb4945368ef22c991760199e');
INSERT INTO "solution_cells" VALUES('11e0ad5ca6324c959339ee02f281c503');
INSERT INTO "solution_cells" VALUES('d155fbf42d064ac1b914aa9d917e6a0d');
INSERT INTO "solution_cells" VALUES('9474ba9aed07402eb08402489fa17857');
INSERT INTO "solution_cells" VALUES('c427c320314d406bbd7b359da0a6e26c');
INSERT INTO "solution_cells" VALUES('c4727ab7b74d4359b038b446fd79f499');
INSERT INTO "solution_cells" VALUES('e725b251dec24c61997c59b94011e9be');
CREATE TABLE source_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	locked BOOLEAN NOT NULL, 
	source TEXT, 
	checksum VARCHAR(128), 
	notebook_id VARCHAR(32), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "source_cell" VALUES('7468232e28474092a276842a569b818c','start-here','markdown',1,'# The remaining life of a worn valve

A choke valve has a Weibull life with shape $\beta$ = `given.shape` and rate $\lambda$ = `given.rate`
per hour, so that $R(t) = \exp[-(\lambda t)^\beta]$. Its scale is $\eta = 1/\lambda$.

**How to work.** Type your login below and run the next two cells: they set `given`, which holds your own numbers. Replace the dots in each answer cell, with code or with a number from your calculator, and add any cells that you need. The cell after each answer tells you whether it can be read, not whether it is right. If a later part follows correctly from a wrong earlier answer, it still earns its points. On Colab, first install relteach as your course''s site describes.','5ba48101e65847406a50399de2cba6a0','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('6b3cac3cc5134a56aebcc531802f48cf','student','code',0,'student = ""  # your login, between the quotes','3369f1eb71b33cfcc607331609f1b323','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('fb945670efa84adba567e6196b0d80b0','given','code',1,'import matplotlib.pyplot as plt
import numpy as np

import relteach as rt
from relteach.homework import Homework

homework = Homework(''{"format":1,"assignment":"valve_mrl","salt":"12c0218b3941","parts":{"r_age":{"kind":"Probability","tolerance":0.01,"signed":false},"mttf":{"kind":"Time","tolerance":0.01,"signed":false,"unit":"h"},"r_extra":{"kind":"Probability","tolerance":0.01,"signed":false},"mrl":{"kind":"Time","tolerance":0.01,"signed":false,"unit":"h"},"hazard":{"kind":"Rate","tolerance":0.01,"signed":false,"unit":"h"},"residual_life":{"kind":"Function","example":[1000.0,2.0,5000.0],"own":true,"tolerance":0.001},"mrl_plot":{"kind":"Plot","log":false,"hours":true},"why":{"kind":"Written"}},"names":["shape","rate","age","extra"],"rows":[[2.4,0.000135,5840,2920],[2.15,0.000106,5110,2920],[2.3,0.00012,3650,2920],[1.9,0.000123,3650,2190],[2.25,0.000116,3650,2190]]}'')
given = homework.given(student)
given','3cd2f008a3bb5a6a49599996d7bebfae','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('bef5d0a63fb0475d9921d9a6b6703815','r_age-question','markdown',1,'## 1. `r_age` (2 points)

Find the chance that a new valve survives `given.age` hours.

Give `r_age` as a fraction between 0 and 1, to at least three significant digits (above 0.99, three digits of 1 − p).','5bd2ad6481e9b8c00ccbffa456b65653','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('afa9cd733cfd41f8bc22ae635578658b','r_age','code',0,'r_age = ...  # your answer in place of the dots','341894a9461a7e57187b049942c65067','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('4be376d69f3241039f2ba7def96b8166','r_age-mark','code',1,'homework.check("r_age")','c00431d76e8f0f65f07665f13bc9162d','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('c840a8ca5f4e46b0a70d97c37f572b7c','mttf-question','markdown',1,'## 2. `mttf` (2 points)

Find the mean time to failure of a new valve.

Give `mttf` in hours, to at least three significant digits (within 1%).','4dbcd664d5f975cebb67a68245df46e5','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('b186f305307d4bb49de10fef971e3921','mttf','code',0,'mttf = ...  # your answer in place of the dots','5ebb9ce22a6e91509c29567c694f14fc','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('dd79548f2ec74334a2fa49fec76ccef1','mttf-mark','code',1,'homework.check("mttf")','260ef690bd9a3d6c15c7f5c41f9d71f0','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('f0f2d0e2392c47f3bbff7cbdb45dfd85','r_extra-question','markdown',1,'## 3. `r_extra` (2 points)

A valve is still working at `given.age` hours. Find the chance that it lasts `given.extra` hours more.

Give `r_extra` as a fraction between 0 and 1, to at least three significant digits (above 0.99, three digits of 1 − p).','d4b66ce30fcf97a03f4a5653ae85ba7e','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('979abea0459c4809897dda3fb90ec81c','r_extra','code',0,'r_extra = ...  # your answer in place of the dots','d9d7247623294d3e8f2dbdcceb2826a6','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('a78d137de123469f8c0b90da9fb54cb8','r_extra-mark','code',1,'homework.check("r_extra")','dd19adeddf600c85d02fcbb67b233b2a','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('459b67960063440396b973e1f3d4ed23','mrl-question','markdown',1,'## 4. `mrl` (3 points)

Find the mean residual life of that valve, at `given.age` hours.

Give `mrl` in hours, to at least three significant digits (within 1%).','7639080caae75bc952553144f306002a','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('ed5905216aad4df28fb8756e53367f7f','mrl','code',0,'mrl = ...  # your answer in place of the dots','0ff1ea466fceca1aa9166ebf190bf32f','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('db74f5e736784478b4d841092ed86968','mrl-mark','code',1,'homework.check("mrl")','e82fd24c75f44953240c0f94f995bc4e','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('114a02d2b0694caaa51af54638f40b68','hazard-question','markdown',1,'## 5. `hazard` (2 points)

Find its failure rate (hazard) at `given.age` hours.

Give `hazard` per hour, to at least three significant digits (within 1%).','0f8d4c87a31563a4ff1c410232c730ae','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('75c1385a607b407f9f4fc61f4e2303e2','hazard','code',0,'hazard = ...  # your answer in place of the dots','dcb7ddd9d4b89c88b278b1f7513cfb5e','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('42920a918e064d178eca2ff4136afcb1','hazard-mark','code',1,'homework.check("hazard")','40eac3b38531373c77deb36e7380e4f4','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('ca386ac5c1634baead88ac6d71777953','residual_life-question','markdown',1,'## 6. `residual_life` (3 points)

Write your own function for the mean residual life, at age `t`, of any Weibull life. Its
last argument is the scale $\eta$, not the rate. It must work in any unit of time, and so for
scales from below 1 to many millions. Two checks: at age zero it gives the MTTF, and with a
shape of 1 it gives the scale.

Define `residual_life(t, shape, scale)`. It is tried on inputs that you have not seen, and must be within 0.1% on each. Use math, NumPy or SciPy inside it, but not relteach.','d464e76784fb79e02382cc662a45884e','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('c3484be88640460990d1eb04373a8726','residual_life','code',0,'def residual_life(t, shape, scale):
    return ...  # your code in place of the dots','059339a9e5461ccafd5212ee9067d56f','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('be156b8a49c34403bcf235678fcdd912','residual_life-mark','code',1,'homework.check("residual_life")','a134b087fb0dc695257baebf8c503ce8','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('95b43ed8da5a4e2e8f0ebe7d662c7d07','mrl_plot-question','markdown',1,'## 7. `mrl_plot` (2 points)

Plot your valve''s mean residual life divided by its MTTF against its age in hours, from new
to at least the MTTF.

Set `mrl_plot` to the figure or its axes. It is marked on the data plotted, to 1%.','15977c97f627ba1cf238381adf485226','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('7f1a0f9587194c8f8e4fcb5c553d9cbf','mrl_plot','code',0,'# fig, ax = plt.subplots(), then draw on ax
mrl_plot = ...  # fig in place of the dots','2132fc7ef778fc499da78998a9742e5f','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('9090cb23ea12422aa9114f9ea132cd95','mrl_plot-mark','code',1,'homework.check("mrl_plot")','64c3908611cfe25630c2449c2f386b4e','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('17a20718e2714fd5b4638d4cfd9b8858','why-question','markdown',1,'## 8. `why` (2 points)

Your valve''s mean residual life is more than the MTTF minus its age, yet less than the MTTF.
Explain both.

Answer in a few sentences. A person marks this part.','0d46501817396da54d86ad28e27dfcb1','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('c6f278b7887b41c9989fa3b617f96017','why','markdown',0,'YOUR ANSWER HERE','91ce647a1fea1c5e62da5f8372244719','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('2911615cfe7e4d25b7ccc64bf5244af2','hand-in','markdown',1,'## Before you hand in

Save the notebook, then run the cell below. It runs your saved file from the top in a fresh kernel, as the grader will. Hand in this one file.','b767884a81f321958be39fa7865b51f4','7e4818c2f7744fcc9100be7b6ef18096');
INSERT INTO "source_cell" VALUES('f086f68ebe844dc592410519ed2d1652','self-check','code',1,'homework.ready()','43d33c3137f5232d989deb6a6f896d92','7e4818c2f7744fcc9100be7b6ef18096');
CREATE TABLE student (
	id VARCHAR(128) NOT NULL, 
	first_name VARCHAR(128), 
	last_name VARCHAR(128), 
	email VARCHAR(128), 
	lms_user_id VARCHAR(128), 
	PRIMARY KEY (id)
);
INSERT INTO "student" VALUES('s001','Élève','Numéro 1',NULL,'101');
INSERT INTO "student" VALUES('s002','Élève','Numéro 2',NULL,'102');
INSERT INTO "student" VALUES('s003','Élève','Numéro 3',NULL,'103');
CREATE TABLE submitted_assignment (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	student_id VARCHAR(128), 
	timestamp DATETIME, 
	extension DATETIME, 
	PRIMARY KEY (id), 
	UNIQUE (assignment_id, student_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id), 
	FOREIGN KEY(student_id) REFERENCES student (id)
);
INSERT INTO "submitted_assignment" VALUES('7cc80a5b552f45bf88d8d30711d3d441','7da11bf87be14eb8aa124b087cb76026','s002','2027-02-05 17:15:01.000000',NULL);
INSERT INTO "submitted_assignment" VALUES('c13a3cc1f0ac4beca45c581ee5b6d7b3','7da11bf87be14eb8aa124b087cb76026','s001',NULL,NULL);
CREATE TABLE submitted_notebook (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	notebook_id VARCHAR(32), 
	flagged BOOLEAN, 
	late_submission_penalty FLOAT, 
	PRIMARY KEY (id), 
	UNIQUE (notebook_id, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES submitted_assignment (id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "submitted_notebook" VALUES('55816a59a3ef44b18c57eb6471b89656','7cc80a5b552f45bf88d8d30711d3d441','7e4818c2f7744fcc9100be7b6ef18096',0,1.8);
INSERT INTO "submitted_notebook" VALUES('61ba1223fc8943dbafa7532fc6c23f94','c13a3cc1f0ac4beca45c581ee5b6d7b3','7e4818c2f7744fcc9100be7b6ef18096',0,NULL);
CREATE TABLE task_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
COMMIT;
